/** Where a bad value sits: the argument's name, and the cell's offsets in the range as the user laid it out. */
export interface Place {
  argument: string;
  row?: number;
  column?: number;
}

/** A place, and how messages put it: "book, row 3, column strike". As a result's cell, it shows as the real address. */
export interface Whereabouts {
  words: string;
  place?: Place;
}

/** A fault that the user can mend. Its message names the cause and the fix, and is shown as it stands. */
export class InputError extends Error {
  override name = "InputError";

  constructor(
    message: string,
    readonly place?: Place,
  ) {
    super(message);
  }
}

/** Refuses a whole argument. The advice has no closing full stop. */
export function refuse(argument: string, advice: string): never {
  throw new InputError(`${argument}: ${advice}.`, { argument });
}

/** No input should lead to this, so the test of damaged input fails on it. */
export const NOT_A_NUMBER = "its calculation broke down";

/** What to say of a result that no cell can hold. */
export function notFinite(value: unknown, where: string = ""): string {
  const advice = "Look for an input that is far too large or too small";
  return `has no finite value${where}${Number.isNaN(value) ? `, as ${NOT_A_NUMBER}` : ""}. ${advice}`;
}
