import { SAME_DATE } from "../../products/trade";

/** A date that the paths stop on. */
export interface Stop {
  time: number;
  /** Its number, if it is one of the equal steps. */
  step?: number;
  /** A trade expires on it. */
  expiry?: boolean;
}

/** Steps of a trading day. */
export function defaultSteps(horizon: number): number {
  return Math.max(Math.round(252 * horizon), 1);
}

/**
 * Equal steps to the last expiry, with the expiries and the other dates that fall between them. Each step is also cut
 * into `parts`. A step that meets a contract's date takes that date's own number, which the contract compares exactly.
 */
export function calendarOf(
  steps: number,
  expiries: readonly number[],
  dates: readonly number[] = [],
  parts: number = 1,
): Stop[] {
  const horizon = expiries.reduce((last, expiry) => Math.max(last, expiry), 0);
  const events = [
    ...[...new Set(dates)].map((time): Stop => ({ time })),
    ...[...new Set(expiries)].map((time): Stop => ({ time, expiry: true })),
  ].filter(({ time }) => time > SAME_DATE && time <= horizon);
  events.sort((a, b) => a.time - b.time);

  const stops: Stop[] = [];
  const add = (stop: Stop): void => {
    const last = stops[stops.length - 1];
    if (last && stop.time - last.time <= SAME_DATE) Object.assign(last, stop);
    else stops.push(stop);
  };
  for (let part = 0, next = 0; part <= steps * parts; part++) {
    const time = (horizon * part) / (steps * parts);
    while (next < events.length && events[next].time < time - SAME_DATE) add(events[next++]);
    add(part % parts === 0 ? { time, step: part / parts } : { time });
    while (next < events.length && events[next].time <= time + SAME_DATE) add(events[next++]);
  }
  return stops;
}

/** Whether a hedge that is adjusted every so many steps is adjusted at a stop. An expired trade's is lifted at once. */
export function isDue({ step, expiry }: Stop, every: number): boolean {
  return expiry === true || (step !== undefined && step % every === 0);
}
