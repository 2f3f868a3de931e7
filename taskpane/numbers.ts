// Numbers as a desk reads them, in the pane and in cells.

const MOST_DECIMALS = 10;

export const numbersIn = (cells: readonly unknown[]): number[] => cells.filter((cell) => typeof cell === "number");

export const largest = (numbers: readonly number[]): number =>
  numbers.reduce((most, number) => Math.max(most, Math.abs(number)), 0);

/** The decimals that show the largest of some numbers to four significant digits. Rounding noise shows as zero. */
export function decimalsFor(numbers: readonly number[]): number {
  const size = significant(largest(numbers), 4);
  if (size < 10 ** -MOST_DECIMALS) return 2;
  return size >= 1000 ? 0 : Math.min(MOST_DECIMALS, Math.max(2, 3 - Math.floor(Math.log10(size))));
}

/** The fewest decimals, up to six, that lose nothing of what a user typed. */
export function decimalsTyped(numbers: readonly number[]): number {
  const loses = (number: number, decimals: number): boolean =>
    Math.abs(Number(number.toFixed(decimals)) - number) > 1e-12 * Math.abs(number);
  return [0, 1, 2, 3, 4, 5].find((decimals) => !numbers.some((number) => loses(number, decimals))) ?? 6;
}

export function fixed(number: number, decimals: number): string {
  const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
  const text = Math.abs(number).toLocaleString("en-US", digits);
  return number < 0 && /[1-9]/.test(text) ? `−${text}` : text;
}

const UNITS = [
  [1e9, "bn"],
  [1e6, "m"],
  [1e3, "k"],
] as const;

function small(number: number): string {
  const [unit, suffix] = UNITS.find(([each]) => Math.abs(number) >= each) ?? [1, ""];
  return fixed(number / unit, unit > 1 && Math.abs(number) < 10 * unit ? 1 : 0) + suffix;
}

/**
 * A formatter for numbers that are read together, so that all but the smallest have the same unit and decimals.
 * Units start at millions, or at thousands where space is `short`.
 */
export function sizedFor(cells: readonly unknown[], { short = false } = {}): (cell: unknown) => string {
  const numbers = numbersIn(cells);
  const size = largest(numbers);
  const [unit, suffix] = (size >= (short ? 1e4 : 1e6) && UNITS.find(([each]) => size >= each)) || [1, ""];
  const decimals = unit === 1 ? decimalsFor(numbers) : size / unit >= 100 ? 1 : 2;
  return (cell) => {
    if (typeof cell !== "number") return String(cell ?? "");
    // As 0.00m, a risk of 4,982 would read as none.
    const isLost = unit > 1 && Math.abs(cell) >= 0.5 && Math.abs(cell) < unit / 10;
    return isLost ? small(cell) : fixed(cell / unit, decimals) + suffix;
  };
}

export const sized = (cell: unknown): string => sizedFor([cell])(cell);

/** A number in full, as it could be typed again. */
export const typed = (number: number): string => fixed(number, decimalsTyped([number])).replace("−", "-");

export function percent(cell: unknown, decimals: number = 0): string {
  return typeof cell === "number" ? `${fixed(100 * cell, decimals)}%` : String(cell ?? "");
}

export const significant = (number: number, digits: number): number => Number(number.toPrecision(digits));

/** The least of 1, 2, 2.5 and 5, times a power of ten, that is no less than a positive number. */
export function roundUp(number: number): number {
  const power = 10 ** Math.floor(Math.log10(number));
  return significant(power * [1, 2, 2.5, 5, 10].find((step) => step * power >= number * (1 - 1e-9))!, 2);
}

/** `count` levels either side of a centre, a step apart. */
export const around = (centre: number, step: number, count: number): number[] =>
  Array.from({ length: 2 * count + 1 }, (_, i) => significant(centre + (i - count) * step, 12));

const isWhole = (count: number): boolean => Math.abs(count - Math.round(count)) < 1e-4;

/**
 * A time in years as a tenor: whole months where it is that, and otherwise calendar days or years. The times within a
 * `life` that was given in business days are in those, so that a 90BD trade does not seem to last 130 days.
 */
export function duration(years: number, life: number = years): string {
  if (isWhole(252 * life) && !isWhole(12 * life) && !isWhole(365 * life))
    return `${Number((252 * years).toFixed(years < 5 / 252 ? 1 : 0))}BD`;
  const months = Math.round(12 * years);
  if (months > 0 && isWhole(12 * years)) return months % 12 ? `${months}M` : `${months / 12}Y`;
  return years < 1 ? `${Number((365 * years).toFixed(years < 5 / 365 ? 1 : 0))}D` : `${Number(years.toFixed(2))}Y`;
}

export const counted = (count: number, noun: string): string => `${typed(count)} ${noun}${count === 1 ? "" : "s"}`;
