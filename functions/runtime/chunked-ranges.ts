// Cloning the largest book for a worker holds the sheet's thread for a second. So a large range goes ahead of its job
// in chunks, and the sheet has its thread back while the worker takes each in.

/** A few milliseconds of cloning. */
const CELLS_AT_ONCE = 20_000;

/** A list no longer than this may be one of arguments, with ranges in it. */
const FEW_ROWS = 100;

/** What stands among a job's arguments for a range that went ahead. */
interface Ticket {
  sentAhead: number;
}

/** No number is used twice, so the rows left by a hand-over that failed cannot join another job's. */
let tickets = 0;

/** Sends the large ranges among a job's arguments, and gives the arguments with tickets in their place. */
export async function sendAhead(
  args: readonly unknown[],
  send: (ticket: number, rows: unknown[]) => Promise<void>,
): Promise<unknown[]> {
  const rest = [...args];
  for (const [place, arg] of args.entries()) {
    if (!Array.isArray(arg) || !arg.some(Array.isArray)) continue;
    const rowsAtOnce = Math.ceil(CELLS_AT_ONCE / (arg[0]?.length || 1));
    if (arg.length <= FEW_ROWS) rest[place] = await sendAhead(arg, send);
    else if (arg.length > rowsAtOnce) {
      const ticket = tickets++;
      for (let row = 0; row < arg.length; row += rowsAtOnce) await send(ticket, arg.slice(row, row + rowsAtOnce));
      rest[place] = { sentAhead: ticket } satisfies Ticket;
    }
  }
  return rest;
}

/** Where a worker keeps the ranges of its next job. */
export class ChunkedRanges {
  private readonly ranges = new Map<number, unknown[]>();

  receive(ticket: number, rows: unknown[]): void {
    const range = this.ranges.get(ticket);
    if (range) for (const row of rows) range.push(row);
    else this.ranges.set(ticket, rows);
  }

  /** The arguments that `sendAhead` was given. Nothing is kept afterwards. */
  reassemble(args: unknown[]): unknown[] {
    if (this.ranges.size === 0) return args;
    const whole = (arg: unknown): unknown =>
      Array.isArray(arg) ? arg.map(whole) : (this.ranges.get((arg as Ticket | null)?.sentAhead ?? -1) ?? arg);
    const reassembled = args.map(whole);
    this.ranges.clear();
    return reassembled;
  }
}
