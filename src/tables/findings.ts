import { InputError, type Whereabouts } from "../errors";
import type { Field } from "./field";

export const LEVELS = ["error", "warning", "note"] as const;
export type Level = (typeof LEVELS)[number];

export interface Finding {
  level: Level;
  where: Whereabouts;
  message: string;
  /** How many other cells have the same doubt. */
  repeats: number;
}

/** What XG.CHECK gathers. A reader that is given one notes each fault here and goes on, where it would have stopped. */
export class Findings {
  private readonly found = new Map<string, Finding>();

  get list(): Finding[] {
    return [...this.found.values()];
  }

  fault({ message, place }: InputError): void {
    const words = message.includes(": ") ? message.slice(0, message.indexOf(": ")) : (place?.argument ?? "");
    this.found.set(message, { level: "error", where: { words, place }, message, repeats: 0 });
  }

  /** Doubts of one `kind` are listed once, at their first cell. The advice has no closing full stop. */
  doubt(level: Level, about: Field | Whereabouts, advice: string, kind: string = advice): void {
    const earlier = this.found.get(kind);
    if (earlier) earlier.repeats++;
    else if ("words" in about)
      this.found.set(kind, { level, where: about, message: `${about.words}: ${advice}.`, repeats: 0 });
    else this.found.set(kind, { level, where: about.whereabouts(), message: about.remark(advice), repeats: 0 });
  }
}

/** Does some reading. With `findings`, a fault is noted there and the result is undefined. */
export function attempt<T>(findings: Findings | undefined, read: () => T): T | undefined {
  if (!findings) return read();
  try {
    return read();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    findings.fault(error);
    return undefined;
  }
}
