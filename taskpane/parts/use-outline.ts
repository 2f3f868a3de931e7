import { useContext, useEffect, useState } from "react";
import { type Deal, readDeal } from "../inputs/deal";
import { Reading } from "../inputs/reading";
import { ShownContext, useChoices, useDesk } from "./context";

const SETTLE_MS = 150;

/** The book and market as they stand, to fill drop-down lists. Undefined if they cannot be read: a run says why. */
export function useOutline(): Deal | undefined {
  const { workbook, choices } = useDesk();
  const [{ found }, shown] = [useChoices(), useContext(ShownContext)];
  const [deal, setDeal] = useState<Deal>();
  const [book, market, options] = ["book", "market", "options"].map((name) => choices.text(name));
  useEffect(() => {
    if (!shown) return;
    let wanted = true;
    const timer = setTimeout(async () => {
      const read = await readDeal(new Reading(workbook, choices), { apart: true }).catch(() => undefined);
      if (wanted) setDeal(read);
    }, SETTLE_MS);
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [workbook, choices, shown, found, book, market, options]);
  return deal;
}
