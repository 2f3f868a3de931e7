import { Button } from "@fluentui/react-components";
import type { ReactElement } from "react";
import { TABLE_ROLES } from "../inputs/find-tables";
import { sheetOf } from "../inputs/ranges";
import { useChoices, useDesk } from "./context";
import { Message } from "./Message";

/** Says when the active sheet has inputs that are not the ones in use, and lets the user change to them. */
export function Offer(): ReactElement | null {
  const { choices } = useDesk();
  const { lost } = useChoices();
  const offers = choices.offers();
  const names = Object.keys(offers);
  if (names.length === 0) return null;
  const tables = names.filter((name) => TABLE_ROLES.some((role) => role === name));
  const listed = (offers.book ? tables : names).join(", ").replace(/, ([^,]*)$/, " and $1");
  const sheet = sheetOf(offers[names[0]]);
  const isPartlyUsed = names.every((name) => sheetOf(choices.text(name)) === sheet && !lost.includes(name));
  return (
    <Message intent="plain">
      The pane is not using {isPartlyUsed && "all of "}the {listed} on “{sheet}”.
      <div className="xg-actions">
        <Button size="small" onClick={() => choices.takeOffers()}>
          Use this sheet's
        </Button>
      </div>
    </Message>
  );
}
