import { expect, it } from "vitest";
import { FUNCTIONS } from "../../../functions/runtime/catalog";
import { exampleCall } from "../../../scripts/build/example-call";
import { runExample } from "../../../scripts/release/observe";

it.each([...FUNCTIONS])("the example of %s calls it, and gives an answer", async (id, target) => {
  expect(exampleCall(target.example).id).toBe(id);
  const isAnswer = (cell: unknown) => (id === "CHECK" ? cell === "error" : typeof cell === "number" && cell !== 0);
  expect((await runExample(target)).flat().some(isAnswer)).toBe(true);
});
