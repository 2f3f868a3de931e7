import { bookReading, BOOK_OPTIONS, MARKET_OPTIONS, marketReading, writeBookAsRead } from "../src/tables/as-read";
import { openBook } from "../src/tables/book/read";
import { checkInputs } from "../src/tables/check";
import { refuseSwap, SHARED } from "../src/tables/inputs";
import { openMarket, readMarket } from "../src/tables/market/read";
import { writeMarket } from "../src/tables/market/write";
import { GivenOptions } from "../src/tables/options";
import { refuseAbsentHeaders } from "../src/tables/own-headers";

/**
 * A book as XG reads it, in XG's own columns, with quantities signed and in units. Any function takes the result as its book.
 * @customfunction BOOK BOOK
 * @param book The trades, as your system exports them.
 * @param market The market table.
 * @param [options] quantity=Anzahl (any of our columns, and your header for it); ignore=Cap, Floor; multiplier=100 and exercise=american, for options that do not say; dates=dmy or mdy; expired=skip.
 * @example =XG.BOOK({"Symbol","Qty";"ZED",300;"ZED 16JUL27 105 P",-4}, {"name","spot","vol","asof";"ZED",98.9,0.25,"2027-01-04"})
 */
export function bookAsRead(book: unknown[][], market: unknown[][], options?: unknown[][]): unknown[][] {
  refuseSwap(book, market, "book");
  const given = new GivenOptions(options, BOOK_OPTIONS);
  const reading = bookReading(given);
  const quotes = readMarket(market, { repair: given.read(SHARED).repair });
  const { entries } = openBook(book, quotes, {
    ...reading,
    onHeaders: (sections) => refuseAbsentHeaders(sections, reading),
  });
  return writeBookAsRead(
    entries.map(({ trade }) => trade),
    quotes,
  );
}

/**
 * A market as XG reads it, in XG's own columns. Any function takes the result as its market.
 * @customfunction MARKET MARKET
 * @param market The quotes, as your system exports them.
 * @param [options] vol=IV30 (any of our columns, and your header for it); ignore=Fwd; quotes=points, where 20 means 20%; asof=2027-01-04; dates=dmy or mdy; repair=true.
 * @example =XG.MARKET({"Ticker","Last","IV","Rate";"ZED",98.9,24.7,4.8}, "quotes=points; asof=2027-01-04")
 */
export function marketAsRead(market: unknown[][], options?: unknown[][]): unknown[][] {
  const reading = marketReading(new GivenOptions(options, MARKET_OPTIONS));
  return writeMarket(
    openMarket(market, { ...reading, onHeaders: (sections) => refuseAbsentHeaders(sections, reading) }),
  );
}

/**
 * Every fault and doubt in a book and its market, as text: errors that stop a result, warnings of what may be misread, and notes of what is passed over.
 * @customfunction CHECK CHECK
 * @param book The trades.
 * @param market The market table.
 * @param [options] Those of XG.BOOK and XG.MARKET.
 * @example =XG.CHECK({"product","underlying","strike","expiry","Desk";"call","A",100,21,"Flow";"barier","C",95,"6M","Flow"}, market)
 */
export function check(book: unknown[][], market: unknown[][], options?: unknown[][]): unknown[][] {
  return checkInputs(book, market, options);
}
