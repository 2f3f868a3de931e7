import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { marksIn, parseNumber } from "../../../src/tables/numbers";
import { splitText } from "../../../workbench/input/delimited";
import { readBlock } from "../../../workbench/input/entries";

const serial = (date: string) => Date.parse(`${date}Z`) / 86_400_000 + 25_569;

function read(...texts: string[]) {
  const { entryOf } = readBlock(texts);
  return texts.map((text) => entryOf(text).value);
}

describe("a cell's text", () => {
  it.each([
    ["105", 105, undefined],
    ["0", 0, undefined],
    ["1.125", 1.125, undefined],
    ["0,4", 0.4, undefined],
    ["1e-3", 0.001, undefined],
    ["1.5E+06", 1.5e6, undefined],
    ["(500)", -500, undefined],
    ["-1,000,000", -1e6, "#,##0"],
    ["1 000 000", 1e6, "#,##0"],
    ["$1,234.50", 1234.5, '"$"#,##0.00'],
    ["($0.05)", -0.05, '"$"#,##0.00'],
    ["$0.00", 0, '"$"#,##0.00'],
    ["1.234,5 €", 1234.5, '"€"#,##0.0'],
    ["7%", 0.07, "0%"],
    [".5%", 0.005, "0.0%"],
    ["18,5%", 0.185, "0.0%"],
    ["true", true, undefined],
    ["18:00", 0.75, "hh:mm"],
    ["2027-02-12", serial("2027-02-12T00:00"), "yyyy-mm-dd"],
    ["16-Jul-27", serial("2027-07-16T00:00"), "yyyy-mm-dd"],
    ["Jul 16, 2027", serial("2027-07-16T00:00"), "yyyy-mm-dd"],
    ["3/19/27 6:00 PM", serial("2027-03-19T18:00"), "yyyy-mm-dd hh:mm"],
  ])("%s is a value, and keeps its look", (text, value, format) => {
    expect(readBlock([text]).entryOf(text)).toEqual({ value, format });
  });

  it.each([
    ...["00101", "12345678901234567", "30303E102", "20-11-45", "3M", "1m", "25bp", "USD 100", "-", "1/3", "Jul 27"],
    ...["60,40", "0.6, 0.4", "95 100 105", "10, 20, 30", "02/12/2027", "16-Jul-98", "2027-03-19T16:00:00+01:00"],
    ...["ZED   270716C00100000", "-ZED270716P105", ".ZED270716P105", "ZED 16 JUL 27 100 C", "#N/A"],
  ])("%s stays text", (text) => expect(read(text)).toEqual([text]));
});

describe("a block", () => {
  it("takes its decimal mark from the cells that show it", () => {
    expect(read("1.500", "1,250", "105,5", "18,5%")).toEqual([1500, 1.25, 105.5, 0.185]);
    expect(read("1.500", "1,250", "105.5")).toEqual([1.5, 1250, 105.5]);
    expect(read("60,40", "105.5")).toEqual(["60,40", 105.5]);
  });

  it.each([
    ["both marks", ["1,500", "0,4", "105.5"]],
    ["a list that looks like a decimal", ["1,500", "60,40"]],
    ["text that needs the others", ["1.500k", "18,5%"]],
  ])("leaves its numbers to the tables, given %s", (_, texts) => {
    expect(read(...texts, "7")).toEqual([...texts, 7]);
    expect(readBlock(texts).doubts.numbers).toContain(texts[0]);
  });

  it("says how it read a number that nothing settles", () => {
    expect(readBlock(["1.500", "20%"]).doubts.numbers).toMatch(/1\.500 was read as 1\.5,/);
    expect(readBlock(["1.500", "20.5%"]).doubts).toEqual({});
  });

  it("leaves dates as text where they disagree on an order that one of them needs", () => {
    const dates = ["03/19/2027", "19/03/2027", "02/12/2027"];
    expect(read(...dates, "2027-03-19")).toEqual([...dates, serial("2027-03-19T00:00")]);
  });

  it("gives the tables the same numbers as its text would", () => {
    const digits = fc.constantFrom(
      "1.500",
      "1,500",
      "0,4",
      "60,40",
      "2.5",
      "6.100,00",
      "1,234.5",
      "1 500",
      "007",
      "12",
    );
    const text = fc.tuple(fc.constantFrom("", "-", "$"), digits, fc.constantFrom("", "", "%", "k"));
    const inTable = (cells: unknown[]) =>
      cells.map((cell) => (typeof cell === "string" ? parseNumber(cell, () => marksIn(cells)) : cell));
    const block = fc.array(
      text.map((parts) => parts.join("")),
      { maxLength: 5 },
    );
    fc.assert(
      fc.property(block, (texts) => void expect(inTable(read(...texts))).toEqual(inTable(texts))),
      { seed: 1, numRuns: 2_000 },
    );
  });
});

describe("plain text", () => {
  it.each([
    [
      "tabs",
      'a\t"b\tc"\t\r\n"x\ny"\t5" pipe\t1,5\r\n',
      [
        ["a", "b\tc", ""],
        ["x\ny", '5" pipe', "1,5"],
      ],
    ],
    [
      "commas",
      '\ufeffid,price\n="007","$1,234.50"',
      [
        ["id", "price"],
        ["007", "$1,234.50"],
      ],
    ],
    [
      "semicolons",
      'name;vol;list\nA, B;18,5%;"1;2"',
      [
        ["name", "vol", "list"],
        ["A, B", "18,5%", "1;2"],
      ],
    ],
    [
      "commas, around a list",
      "name,weights\nA; B,1\nx,0.6; 0.4",
      [
        ["name", "weights"],
        ["A; B", "1"],
        ["x", "0.6; 0.4"],
      ],
    ],
    [
      "commas and spaces",
      "product, strike\nput, 95",
      [
        ["product", "strike"],
        ["put", "95"],
      ],
    ],
    [
      "commas, under a title",
      '"Positions, today"\n\nname,qty\nA,5',
      [["Positions, today"], [""], ["name", "qty"], ["A", "5"]],
    ],
    [
      "commas, with no header",
      "2027-01-04,101.5\n2027-01-05,102",
      [
        ["2027-01-04", "101.5"],
        ["2027-01-05", "102"],
      ],
    ],
  ])("is split at %s", (_, text, rows) => expect(splitText(text).rows).toEqual(rows));

  it.each([
    "quantity\n1,500\n2,500",
    "1.500\n6.100,00\n18,5%",
    "A, B\nA, C",
    "Jul 16, 2027\nAug 20, 2027",
    "0,6; 0,4\n0,5; 0,5",
    '=XG.PRICE(book, market)\n=XG.VANILLA("call",100,95,1,0.2)',
    "Sold 1,500\nBought 2,000",
    "put,95",
  ])("%j is one column", (text) => expect(splitText(text).rows).toEqual(text.split("\n").map((line) => [line])));
});
