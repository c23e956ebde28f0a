import { basicOptions } from "../../../../governance/ballots/basic.ts";
import { splitChoices, whyNotChoices } from "../../../../governance/ballots/options.ts";
import { parseDuration } from "../../../../governance/input/parse-duration.ts";
import type { Draft } from "../../../../governance/proposals/draft.ts";
import { BALLOT_NAMES, headingOf, Impossible } from "../../../../governance/proposals/draft.ts";
import { Refusal, refuseIf, withinSync } from "../../../../governance/refusal.ts";
import type { Fact } from "../../../../governance/signing/signing.ts";
import { formatDuration } from "../../../../governance/text/format.ts";
import type { HubSpace } from "../hub/fields.ts";
import type { Terms } from "../messages.ts";
import { discussionUrl } from "../proposal.ts";

const MAX_LINE = 256;
const USUAL_PERIOD = 3 * 86_400;
const PERIODS = { least: 60, most: 366 * 86_400 };

function typeFor({ voting }: HubSpace, typed: string, hasChoices: boolean): Terms["type"] {
  const isKnown = (name: string): name is Terms["type"] => Object.hasOwn(BALLOT_NAMES, name);
  const type = voting.type || typed || (hasChoices ? "single-choice" : "basic");
  if (!isKnown(type))
    throw new Impossible("This space uses a type of vote that Gavel does not know. Propose on Snapshot's own site.");
  if (typed && typed !== type)
    throw new Refusal(`type: All of this space's votes are of one type, ${BALLOT_NAMES[type]}. Choose that.`);
  return type;
}

function choicesFor({ voting }: HubSpace, type: Terms["type"], given: string[]): string[] {
  const usual = basicOptions()
    .map(({ label }) => label)
    .slice(0, voting.hideAbstain ? 2 : 3);
  const choices = given.length === 0 && (type === "basic" || type === "single-choice") ? usual : given;
  if (type === "basic" && choices.length > 3)
    throw new Refusal("choices: A basic vote has three at most: for, against and abstain, in that order.");
  withinSync("choices", () => refuseIf(whyNotChoices(choices, MAX_LINE)));
  return choices;
}

function periodFor({ voting }: HubSpace, typed: string): number {
  const period = typed ? withinSync("duration", () => parseDuration(typed)) : voting.period || USUAL_PERIOD;
  if (voting.period && period !== voting.period)
    throw new Refusal(`duration: Every vote in this space lasts ${formatDuration(voting.period)}. Clear it.`);
  if (voting.period || (period >= PERIODS.least && period <= PERIODS.most)) return period;
  throw new Refusal("duration: Give a time from a minute to a year.");
}

/** What a draft comes to under a space's rules. */
export function termsOf(space: HubSpace, draft: Pick<Draft, "title" | "text" | "options">): Terms {
  const { choices: typedChoices = "", type: typedType = "", duration = "", discussion = "", quorum } = draft.options;
  const title = headingOf(draft);
  if (!title) throw new Refusal("The title is empty. Write one.");
  if (quorum) throw new Refusal("quorum: A space has one quorum for all its proposals. Clear it.");
  const link = discussion && discussionUrl(discussion);
  if (link === null)
    throw new Refusal(`discussion: Give a link that begins with https://, of up to ${MAX_LINE} characters.`);

  const given = splitChoices(typedChoices);
  const type = typeFor(space, typedType, given.length > 0);
  const { delay, privacy } = space.voting;
  return {
    title,
    body: draft.text.toWellFormed(),
    type,
    choices: choicesFor(space, type, given),
    discussion: link,
    delay,
    period: periodFor(space, duration),
    privacy: privacy === "any" ? "" : privacy,
  };
}

export function factsOf({ type, choices, delay, period, privacy, discussion }: Terms): Fact[] {
  const opens = delay > 0 ? `Opens ${formatDuration(delay)} after it is signed` : "Opens at once";
  return [
    { label: "Type of vote", text: `${BALLOT_NAMES[type]}${privacy ? ", encrypted until the close" : ""}` },
    { label: "Choices", text: choices.map((choice, at) => `${at + 1}. ${choice}`).join(" · ") },
    { label: "Voting", text: `${opens}, and lasts ${formatDuration(period)}` },
    ...(discussion ? [{ label: "Discussion", text: discussion }] : []),
  ];
}
