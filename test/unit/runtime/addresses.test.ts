import { expect, test } from "vitest";
import { addressWithin } from "../../../functions/runtime/addresses";

test.each([
  ["Sheet1!B3:H40", 2, 3, "Sheet1!E5"],
  ["'It''s A1!B2'!$Y$3:$AC$40", 0, 3, "'It''s A1!B2'!AB3"],
  ["[Book 2.xlsx]My sheet!B3", 0, 0, "[Book 2.xlsx]My sheet!B3"],
  ["Sheet1!C:H", 9, 1, "Sheet1!D10"],
  ["Sheet1!4:9", 1, 2, "Sheet1!C5"],
  ["B3:H40", 1, 1, "C4"],
  ["Sheet1!B3:H40", 2, undefined, "Sheet1!B5:H5"],
  ["Sheet1!B3:H40", undefined, 2, "Sheet1!D3:D40"],
  ["Sheet1!B3:H40", undefined, undefined, "Sheet1!B3:H40"],
  ["Sheet1!C:H", undefined, undefined, "Sheet1!C:H"],
  ["Sheet1!C:H", undefined, 1, "Sheet1!D:D"],
  ["Sheet1!4:9", 1, undefined, "Sheet1!5:5"],
  ["Sheet1!B3:C4", 1, 2, "Sheet1!B4:C4"],
  ["Sheet1!A1:B2,Sheet1!D1:E2", 0, 0, undefined],
  ["Trades[#All]", 0, 0, undefined],
  ["fx", 0, 0, undefined],
])("in %s, row %s and column %s are %s", (area, row, column, address) => {
  expect(addressWithin(area, { argument: "book", row, column })).toBe(address);
});
