import { optionName } from "../../bot/feed/draw-buttons.ts";
import type { Ballot } from "../../governance/ballots/ballot.ts";
import { typeOf } from "../../governance/ballots/ballot.ts";
import { basicOptions, hasUsualLabels } from "../../governance/ballots/basic.ts";
import { openOptions } from "../../governance/proposals/proposal.ts";
import { cut, oneLine } from "../../governance/text/cut.ts";
import type { Suggest } from "../shared/command.ts";
import { scopeOf } from "../shared/options.ts";

const MAX_SUGGESTION = 100;

/** What has been typed so far, with each option that could come next. */
function suggestLists(ballot: Ballot, typed: string) {
  const items = typed.split(",").map((item) => item.trim());
  const last = /^#?\d+(:[\d.]+)?$/.test(items.at(-1) ?? "") ? "" : (items.pop() ?? "");
  const taken = new Set(items.map((item) => Number.parseInt(item.replace("#", ""), 10)));
  const weight = typeOf(ballot).asks === "weights" ? ":1" : "";
  const next = ballot.options.flatMap(({ label }, at) => {
    const value = [...items, `#${at + 1}${weight}`].join(", ");
    return taken.has(at + 1) || !label.toLowerCase().includes(last)
      ? []
      : { name: cut(`${value} (${oneLine(label)})`, MAX_SUGGESTION), value };
  });
  // Pressing Enter takes the first suggestion, so that must not add an option which nobody chose.
  const asTyped = items.length > 0 && last === "" ? [{ name: items.join(", "), value: items.join(", ") }] : [];
  return [...asTyped, ...next].filter(({ value }) => value.trim() !== "" && value.length <= MAX_SUGGESTION);
}

/** The options of the proposal that has been picked, and until then the usual three. */
export const suggestChoices: Suggest = async (interaction, { browse }) => {
  const { options } = interaction;
  const named = options.getString("proposal")?.trim();
  const [proposal] = named ? await browse.suggest(scopeOf(interaction), named, ["active"]) : [];
  const ballot = proposal?.ballot;
  const typed = options.getFocused().trim().toLowerCase();
  if (ballot && ballot.options.length > 0 && typeOf(ballot).asks !== "one") return suggestLists(ballot, typed);
  // A label may be a number, so only an option's place is sure to name it.
  const choices =
    ballot && !hasUsualLabels(ballot)
      ? ballot.options.map((option, at) => ({ name: optionName(ballot, option), value: `#${at + 1}` }))
      : (ballot ? openOptions(ballot, proposal.status.phase) : basicOptions()).map(({ id, label }) => ({
          name: label,
          value: id,
        }));
  return choices.filter(({ name }) => name.toLowerCase().includes(typed));
};
