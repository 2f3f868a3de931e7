import { toCol } from "@borgar/fx";
import { expect, it } from "vitest";
import { createBoundary, evaluate } from "../../../functions/runtime/boundary";
import { FUNCTIONS } from "../../../functions/runtime/catalog";
import { isFailedCell } from "../../../functions/runtime/types";
import { exampleCall } from "../../../scripts/build/example-call";

const call = createBoundary(FUNCTIONS, async (id, args) => evaluate(FUNCTIONS.get(id)!, args));
const gridOf = (arg: unknown): unknown[][] => (Array.isArray(arg) ? arg : [[arg ?? null]]);

/** The messages of a call's errors, and the text of its result. */
async function said(id: string, args: unknown[], addresses: string[]): Promise<string> {
  try {
    const grid = await call(id, args, { addresses });
    return grid
      .flat()
      .map((cell) => (isFailedCell(cell) ? cell.message : cell))
      .join("\n");
  } catch (error) {
    return (error as Error).message;
  }
}

/** These read no cell's meaning. They hand an error on, for the function that needs it to name. */
const HAND_ON = ["TABLE", "STACK"];
const READERS = [...FUNCTIONS].filter(([id]) => !HAND_ON.includes(id));

it.each(READERS)("%s names the real cell of an error in each of its arguments", async (id, target) => {
  const { parameters } = target.metadata;
  const sound = parameters.map((_, i) => gridOf(exampleCall(target.example).args[i]));
  // Each argument starts at C5 of a sheet that is named after it.
  const cell = (row: number, column: number) => toCol(2 + column) + (5 + row);
  const addresses = sound.map((grid, i) => `'${parameters[i].name} 1'!C5:${cell(grid.length - 1, grid[0].length - 1)}`);
  for (const [i, grid] of sound.entries()) {
    const row = grid.length - 1;
    // An error in a column that is never read, such as a label's, is no fault.
    let named = false;
    for (let column = grid[0].length - 1; column >= 0 && !named; column--) {
      const damaged = grid.with(row, grid[row].with(column, "#REF!"));
      const message = await said(id, sound.with(i, damaged), addresses);
      named = /found the error #REF!/.test(message);
      if (named) expect(message).toContain(`'${parameters[i].name} 1'!${cell(row, column)}`);
    }
    expect(named, parameters[i].name).toBe(true);
  }
});

it("a stale quote spoils its own cell, and names its own row", async () => {
  const args = ["call", [[5.637197779701666], [49.9], [101]], 100, [[100], [50], [100]], 0.5];
  expect(await call("IMPLIEDVOL", args, { addresses: ["", "Quotes!D:D"] })).toMatchObject([
    [expect.closeTo(0.2, 9)],
    [{ type: "Error", message: expect.stringMatching(/^Quotes!D2: price, row 2: found 49.9; it must be at least 50/) }],
    [{ type: "Error", message: expect.stringMatching(/^Quotes!D3: price, row 3: found 101; it must be below 100/) }],
  ]);
});

it("an input that every cell of a grid shares is one error", async () => {
  const addresses = ["", "Sheet1!A1:C1", "", "", "Sheet1!E9"];
  const message = await said("VANILLA", ["call", [[90, 100, 110]], 100, 1, "high"], addresses);
  expect(message).toMatch(/^Sheet1!E9: vol: found "high"[^\n]*$/);
});
