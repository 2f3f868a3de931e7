// The list of values that a sweep takes.
import { InputError } from "../../src/errors";
import { type Marks, marksIn, parseNumber, plainText } from "../../src/tables/numbers";

export const MOST_SWEPT = 12;
/** A reading is likely if its values are within this factor of today's level. */
const LIKELY = 5;

export interface SweptValue {
  value: number;
  /** As it was typed. */
  label: string;
}

export function refuseValues(advice: string): never {
  throw new InputError(advice, { argument: "values" });
}

/** Separators from the clearest to the least clear. The last two may also stand inside one number. */
const SEPARATORS = [/ ?[;|] ?/, / ?, /, / (?=[-+.\d])/, /,/];

const isLikely = (reading: readonly SweptValue[], level: number = NaN): boolean =>
  reading.every(({ value }) => Math.abs(Math.log(value / level)) < Math.log(LIKELY));

/** Each way to read some text as numbers, with the list before the single number. */
function readingsOf(text: string, marks: Marks, level?: number): SweptValue[][] {
  const value = parseNumber(text, () => marks);
  const whole = Number.isNaN(value) ? [] : [[{ value, label: text }]];
  const separator = SEPARATORS.find((each) => each.test(text));
  const items = separator ? text.split(separator).filter(Boolean) : [];
  // The 000 of 4,900,5,000 is no value of its own.
  if (items.length === 0 || items.some((item) => /^0\d/.test(item))) return whole;
  // Beside a clearer separator, an item is one number unless only its parts are likely.
  const each = items.map((item) => {
    const readings = readingsOf(item, marks, level).reverse();
    return readings.find((reading) => isLikely(reading, level)) ?? readings[0];
  });
  return each.every(Boolean) ? [each.flat(), ...whole] : whole;
}

/** `4,900` may be one value or two. Today's `level` settles that, and where it cannot, the user is asked. */
export function readSweptValues(typed: string, level?: number): SweptValue[] {
  const text = plainText(typed).replace(/^[[{](.*)[\]}]$|,$/, "$1");
  if (text === "") refuseValues("List the values to try, such as 95; 100; 105.");
  const readings = readingsOf(text, marksIn(text.split(/[;|]|,? /)), level);
  if (readings.length === 0) refuseValues(`Found "${typed}"; it must be a list of numbers, such as 95; 100; 105.`);
  const likely = readings.filter((reading) => isLikely(reading, level));
  // With no level to go by, a space parts values.
  const [values, other] = likely.length > 0 ? likely : text.includes(",") ? readings : readings.slice(0, 1);
  const mayBeThousands = level !== undefined && likely.length === 0 && /^\S*\d,\d{3}\b[^; ]*$/.test(text);
  if (other || mayBeThousands)
    refuseValues(`"${typed}" could be one number or several. Put a semicolon after each value.`);
  if (values.length > MOST_SWEPT) refuseValues(`Found ${values.length} values; a sweep takes up to ${MOST_SWEPT}.`);
  return values.filter(({ value }, i) => values.findIndex((each) => each.value === value) === i);
}
