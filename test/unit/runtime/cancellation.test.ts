import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { Cancellations } from "../../../functions/runtime/cancellation";

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

test.each<[string, ("cancel" | "same cell" | "other cell" | number)[], number]>([
  ["a cleared cell", ["cancel"], 2000],
  ["a cancel, then a new call", ["cancel", 700, "same cell"], 700],
  ["a new call, then a cancel", ["same cell", 30, "cancel"], 30],
  ["another cell's call", ["cancel", "other cell"], 2000],
  ["a second call in the same formula", ["same cell", 5000, "cancel"], 7000],
])("the time at which work stops after %s", (_, events, stopsAt) => {
  const [cancellations, began] = [new Cancellations(), Date.now()];
  const stops: number[] = [];
  const cancel = cancellations.track("same cell", new Promise(() => {}), () => stops.push(Date.now() - began));
  for (const event of events)
    if (typeof event === "number") vi.advanceTimersByTime(event);
    else if (event === "cancel") cancel();
    else cancellations.noteCall(event);
  vi.runAllTimers();
  expect(stops[0]).toBe(stopsAt);
});
