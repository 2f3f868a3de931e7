export { MARKET } from "./columns";
export { type MarketReading, marksOf, readConvention, readMarket } from "./read";
