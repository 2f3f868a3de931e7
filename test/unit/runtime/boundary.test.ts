import type { IFunctionParameter } from "custom-functions-metadata";
import { describe, expect, test, vi } from "vitest";
import { createBoundary, evaluate, type Offload } from "../../../functions/runtime/boundary";
import { InternalError, packError, unpackError } from "../../../functions/runtime/failure";
import { Memo } from "../../../functions/runtime/memo";
import type { CallOptions, Grid, WorksheetFunction } from "../../../functions/runtime/types";
import { checkpoint, longWorkAhead } from "../../../src/budget";
import { InputError } from "../../../src/errors";

const PARAMETERS: IFunctionParameter[] = [
  { name: "book", type: "any", dimensionality: "matrix" },
  { name: "measure", type: "any", optional: true },
  { name: "options", type: "any", dimensionality: "matrix", optional: true },
];

/** A boundary around one function, XG.TRY, with a stand-in for the workers. */
function around(run: WorksheetFunction["run"], { fansOut = false, dimensionality = "matrix" } = {}) {
  const metadata = { id: "TRY", name: "TRY", parameters: PARAMETERS, result: { dimensionality } };
  const target = { metadata, example: "", fansOut, run };
  const offload = vi.fn<Offload>(async (_id, args) => {
    await new Promise((resolve) => setTimeout(resolve, 5));
    return evaluate(target, args);
  });
  const call = createBoundary(new Map([["TRY", target]]), offload);
  return { call: (args: unknown[] = [1], options?: Parameters<typeof call>[2]) => call("TRY", args, options), offload };
}

const returning = (value: unknown) => around(() => value).call();

function long() {
  longWorkAhead();
  return 7;
}

describe("arguments", () => {
  const received = (args: unknown[]) => {
    const run = vi.fn(() => 0);
    around(run).call(args);
    return run.mock.calls[0];
  };

  test("omitted ones are null, even where Excel's invocation stands in their place", () => {
    expect(received([[[1]], { functionName: "TRY" }])).toEqual([[[1]], null, null]);
    expect(received([[[1]], undefined, null, { functionName: "TRY" }])).toEqual([[[1]], null, null]);
  });

  test("each takes its declared shape", () => {
    expect(received([0, [["vega"]], "a=1"])).toEqual([[[0]], "vega", [["a=1"]]]);
    expect(received([])).toEqual([[[null]], null, null]);
  });

  test("a data-type cell is passed on", () => {
    const cell = { type: "FormattedNumber", basicValue: 3 };
    expect(received([1, cell])).toEqual([[[1]], cell, null]);
  });

  test("none is dropped in silence", () => {
    expect(() => received([1, [[1, 2]]])).toThrow("measure takes one value, but was given 2 cells.");
    expect(() => received([1, 2, 3, 4])).toThrow("XG.TRY takes at most 3 arguments (book, measure, options)");
  });
});

describe("results", () => {
  test("become plain rectangles of at least one cell", () => {
    expect(returning(3)).toEqual([[3]]);
    expect(returning([[-0, "a"], [true], new Float64Array([1, 2])])).toStrictEqual([
      [0, "a"],
      [true, ""],
      [1, 2],
    ]);
    expect([returning([]), returning([[]])]).toEqual([[[""]], [[""]]]);
  });

  test.each([NaN, Infinity, -Infinity])("never hold %s", (value) => {
    expect(() => returning([[1], [value]])).toThrow("XG.TRY has no finite value in row 2, column 1");
  });

  test.each([
    [null],
    [undefined],
    [[[1, null]]],
    [[Array(2)]],
    [Array(2)],
    [[[{}]]],
    [[1, 2]],
    [1n],
    ["x".repeat(40_000)],
  ])("that a sheet cannot show are our fault (%#)", (value) => expect(() => returning(value)).toThrow(InternalError));

  test("spill only where that is declared", () => {
    expect(() => around(() => [[1, 2]], { dimensionality: "scalar" }).call()).toThrow(InternalError);
  });

  test("are capped in cells and in bytes", () => {
    const filled = (rows: number, value: number) => Array(rows).fill(Array(100).fill(value));
    expect(returning(filled(5_000, 1))).toHaveLength(5_000);
    expect(() => returning(filled(5_001, 1))).toThrow("5,001 rows by 100 columns, and the limit is 500,000 cells");
    expect(returning(filled(2_500, Math.PI))).toHaveLength(2_500);
    expect(() => returning(filled(3_000, Math.PI))).toThrow("the limit is 5 MB");
  });
});

describe("failures", () => {
  const mistake = new InputError("No strike.", { argument: "book", row: 2, column: 3 });

  test("an input error keeps its message and place, out of a worker too", async () => {
    await expect(around(() => Promise.reject(mistake)).call()).rejects.toBe(mistake);
    const carried = unpackError(structuredClone(packError(mistake)));
    expect(carried).toBeInstanceOf(InputError);
    expect(carried).toMatchObject({ message: mistake.message, place: mistake.place });
  });

  test("anything else is explained", () => {
    expect(() => around(() => JSON.parse("{")).call()).toThrow(/^XG.TRY failed because of a fault in XG/);
    expect(() => createBoundary(new Map(), vi.fn())("NONE", [])).toThrow("There is no function XG.NONE.");
  });

  test("are not remembered", async () => {
    const { call, offload } = around(long);
    offload.mockRejectedValueOnce(new InternalError("The worker stopped."));
    await expect(call()).rejects.toThrow(/^The worker stopped\.$/);
    expect(await call()).toEqual([[7]]);
  });
});

describe("addresses", () => {
  const place = { argument: "book", row: 2, column: 3 };
  const at = (sheet: string) => ({ addresses: [`${sheet}!B2:H9`] });

  test("are each caller's own, in a result that is shared and remembered", async () => {
    const cells = [new InputError("No strike.", place), { words: "book, row 3", place }];
    const { call, offload } = around(() => long() && [cells]);
    const answers = [...(await Promise.all([call([1], at("A")), call([1], at("B"))])), call([1], at("C")), call([1])];
    const failed = (message: string) => ({ type: "Error", basicValue: "#VALUE!", message, place });
    expect(answers).toEqual([
      ...["A", "B", "C"].map((sheet) => [[failed(`${sheet}!E4: No strike.`), `${sheet}!E4 (book, row 3)`]]),
      [[failed("No strike."), "book, row 3"]],
    ]);
    expect(offload).toHaveBeenCalledOnce();
  });

  test("are each caller's own, in the error of a shared call", async () => {
    const { call } = around(() => long() && [[new InputError("No strike.", place)]]);
    const answers = await Promise.allSettled([at("A"), at("B"), { addresses: [""] }].map((each) => call([1], each)));
    const messages = ["A!E4: No strike.", "B!E4: No strike.", "No strike."];
    expect(answers).toMatchObject(messages.map((message) => ({ reason: { message, place } })));
  });

  test("give way to one error where the messages are too large for Excel", () => {
    const { call } = around(() => Array(20_000).fill([new InputError("No strike.", place)]));
    expect(() => call([1], at("A"))).toThrow(/^A!E4: No strike\.$/);
  });
});

describe("long calls", () => {
  test("move to a worker at a checkpoint past the budget", async () => {
    const { call, offload } = around(() => {
      for (;;) checkpoint();
    });
    offload.mockResolvedValue([["from the worker"]]);
    expect(await call()).toEqual([["from the worker"]]);
  });

  test("in a column hold the sheet's thread for one budget, and briefly after that", ({ onTestFinished }) => {
    let now = 0;
    const clock = vi.spyOn(performance, "now").mockImplementation(() => now);
    onTestFinished(() => clock.mockRestore());
    const { call, offload } = around(() => {
      for (; ; now++) checkpoint(64);
    });
    offload.mockResolvedValue([[0]]);
    const held = (row: number) => {
      const before = now;
      call([row]);
      return now - before;
    };
    expect([1, 2, 3].map(held)).toEqual([51, 6, 6]);
    now += 1000;
    expect(held(4)).toBe(51);
  });

  test("move when an async function says so before its first await", async () => {
    const { call, offload } = around(async () => long());
    expect(await call()).toEqual([[7]]);
    expect(offload).toHaveBeenCalledOnce();
  });

  test("are shared while under way and remembered afterwards, and each caller has its own copy", async () => {
    const { call, offload } = around(long);
    const [first, second] = await Promise.all([call([1]), call([[[1]], null]), call([2]), call(["1"])]);
    first[0][0] = "spoilt";
    (call([1]) as Grid)[0][0] = "spoilt";
    expect([second, call([1])]).toEqual([[[7]], [[7]]]);
    expect(offload).toHaveBeenCalledTimes(3);
  });

  test("too large to name are still shared, if every cell is the same", async () => {
    const { call, offload } = around(long);
    const book = (last: unknown) => [...Array.from({ length: 1000 }, () => Array(501).fill(1)), [last]];
    await Promise.all(
      [{ basicValue: 1 }, { basicValue: 1 }, { basicValue: 2 }, null].map((last) => call([book(last)])),
    );
    expect(offload).toHaveBeenCalledTimes(3);
  });

  test("do not take a NaN for a blank", async () => {
    const { call } = around((book: unknown[][]) => long() && String(book[0][0]));
    expect([await call([[[null]]]), await call([[[NaN]]])]).toEqual([[["null"]], [["NaN"]]]);
  });

  test("stop when the last caller cancels, and can then start afresh", async () => {
    const { call, offload } = around(long);
    const controllers = [new AbortController(), new AbortController()];
    const calls = Promise.allSettled(controllers.map(({ signal }) => call([1], { signal })));
    const work = offload.mock.calls[0][2];
    controllers[0].abort();
    expect(work.aborted).toBe(false);
    controllers[1].abort();
    expect(work.aborted).toBe(true);
    expect(await call([1])).toEqual([[7]]);
    expect(await calls).toMatchObject(Array(2).fill({ reason: { name: "AbortError" } }));
    expect(() => call([1], controllers[0])).toThrow(/abort/);
  });

  test("that fan out stay here, with a signal, and tell every caller their progress", async () => {
    const run = async (_book: unknown, _measure: unknown, _options: unknown, { signal, onProgress }: CallOptions) => {
      longWorkAhead();
      onProgress!(0.25);
      await null;
      onProgress!(1);
      return signal instanceof AbortSignal;
    };
    const { call, offload } = around(run, { fansOut: true });
    const listeners = [vi.fn(), vi.fn()];
    expect(await Promise.all(listeners.map((onProgress) => call([1], { onProgress })))).toEqual([[[true]], [[true]]]);
    expect(listeners.map(({ mock }) => mock.calls.flat())).toEqual(Array(2).fill([0.25, 1]));
    expect(offload).not.toHaveBeenCalled();
  });
});

test("the memo drops what was used longest ago, by count and by weight", () => {
  const memo = new Memo(2, 100);
  const kept = (...keys: string[]) => keys.filter((key) => memo.get(key));
  memo.set("a", [[1]]);
  memo.set("b", [[2]]);
  memo.get("a");
  memo.set("c", [[3]]);
  memo.set("too heavy", [Array(13).fill(0)]);
  expect(kept("a", "b", "c", "too heavy")).toEqual(["a", "c"]);
  memo.set("d", [Array(12).fill(0)]);
  expect(kept("a", "c", "d")).toEqual(["d"]);
});
