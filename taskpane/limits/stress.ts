import { addGiven } from "../sheets/common";
import { PERCENT } from "../sheets/formats";
import { expected, type Live } from "../sheets/live";
import type { Sheet } from "../sheets/sheet";
import type { Zone } from "./zone";

export type Stress = Record<"loss" | "spotMove" | "volMove", Live>;

/** The loss limit and the moves, on a sheet. A loss limit that the user has not given is left for them to type. */
export function addStress(sheet: Sheet, zone: Zone): Stress & { spot: Live } {
  const { underlying, market, shared, breached } = zone;
  const share = { text: `{"product","underlying";"stock","${underlying.name.replaceAll('"', '""')}"}`, values: [] };
  const spot = expected("PRICE", [share, market, shared.repair ? "repair=true" : null], [[underlying.spot]]);
  sheet.section("Stress");
  const unset = breached === undefined;
  return {
    spot,
    loss: addGiven(sheet, "Loss limit", unset ? { value: 0, text: "" } : zone.loss, {
      note: unset ? "Type the loss that you can bear" : undefined,
    }),
    spotMove: addGiven(sheet, "Spot move", zone.spotMove, { whole: spot, note: "Either way, in price or as 2%" }),
    volMove: addGiven(sheet, "Vol move", zone.volMove, { format: PERCENT, note: "Either way" }),
  };
}
