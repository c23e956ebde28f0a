import { cut } from "../../text/cut.ts";
import { paragraph, plural } from "../../text/format.ts";

const MOST_NAMED = 10;

/** What an edit did to a proposal. */
export const EDITS = {
  /** `added` is below zero where actions were removed, and `changed` are the places of those that differ. */
  edited(isRewritten: boolean, formerTitle: string, added: number, ...changed: number[]) {
    const places =
      changed.length > MOST_NAMED
        ? plural(changed.length, "action")
        : `action${changed.length > 1 ? "s" : ""} ${changed.join(", ")}`;
    const actions = [
      changed.length > 0 && `${places} changed`,
      added !== 0 && `${plural(Math.abs(added), "action")} ${added > 0 ? "added" : "removed"}`,
    ].filter(Boolean);
    return paragraph(
      actions.length > 0 ? `What it does has changed: ${actions.join(", and ")}.` : "Its actions are the same.",
      isRewritten ? "Its text has changed." : "Its text is the same.",
      formerTitle !== "" && `Its title was "${cut(formerTitle, 100)}".`,
    );
  },
};
