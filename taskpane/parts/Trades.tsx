import { duration, largest, numbersIn, significant, typed } from "../numbers";
import { columnOf, type Live } from "../sheets/live";

/** Each row of a book in a few words, such as `A 3M 105 call`. */
export function describeTrades(book: Live, { withUnderlying = true } = {}): string[] {
  const [products, underlyings, types, strikes, expiries] = ["product", "underlying", "type", "strike", "expiry"].map(
    (name) => columnOf(book, name),
  );
  const life = largest(numbersIn(expiries));
  return products.map((product, i) => {
    const [strike, expiry] = [strikes[i], expiries[i]];
    const words = [
      withUnderlying && underlyings[i],
      typeof expiry === "number" ? duration(expiry, life) : expiry,
      typeof strike === "number" && typed(significant(strike, 6)),
      product !== "vanilla" && !String(product).endsWith("barrier") && product,
      types[i],
    ];
    return words.filter(Boolean).join(" ");
  });
}
