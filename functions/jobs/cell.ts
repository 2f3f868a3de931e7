import { evaluate } from "../runtime/boundary";
import { FUNCTIONS } from "../runtime/catalog";
import type { Result } from "../runtime/types";

/** A worksheet call that was too long for the sheet's thread. */
export default function cell(id: string, args: unknown[]): Result | Promise<Result> {
  return evaluate(FUNCTIONS.get(id)!, args);
}
