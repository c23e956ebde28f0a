import { z } from "zod";
import { approving, NONE_APPROVED } from "../../../governance/ballots/approval.ts";
import type { Ballot } from "../../../governance/ballots/ballot.ts";
import { choiceWords, HIDDEN_CHOICE, typeOf } from "../../../governance/ballots/ballot.ts";
import { optionsWith } from "../../../governance/ballots/options.ts";
import { weighing, weightsIn } from "../../../governance/ballots/weighted.ts";
import type { Proposal } from "../../../governance/proposals/proposal.ts";
import type { ReportedVote } from "../sink/sink.ts";
import type { HubVote } from "./hub/fields.ts";
import { toUnits } from "./space.ts";

/* Snapshot numbers a ballot's options from 1. */

/** What a vote that counts for no option is stored as. */
const INVALID = "other";

const numbers = z.array(z.int());
const weights = z.record(z.string(), z.number().min(0));

function storedOf(ballot: Ballot, given: unknown): string | null {
  const idOf = (place: unknown) => (typeof place === "number" && ballot.options[place - 1]?.id) || "?";
  const ids = numbers.safeParse(given).data?.map(idOf);
  switch (typeOf(ballot).asks) {
    case "some":
      return ids && optionsWith(ballot, ids) ? approving(ballot, ids) || NONE_APPROVED : null;
    case "ranking":
      return ids?.join() ?? null;
    case "weights": {
      const byId = Object.entries(weights.safeParse(given).data ?? {}).map(
        ([place, weight]) => [idOf(Number(place)), weight] as const,
      );
      return byId.some(([id]) => id === "?") ? null : weighing(ballot, new Map(byId));
    }
    default:
      return idOf(given);
  }
}

/** A vote's choice as the hub gives it, in the form that is stored. */
export function choiceFromHub(ballot: Ballot, given: unknown): string {
  if (typeof given === "string" && given.startsWith("0x")) return HIDDEN_CHOICE;
  const choice = storedOf(ballot, given);
  return choice !== null && choiceWords(ballot, choice) !== null ? choice : INVALID;
}

/** A stored choice as it is signed, with its EIP-712 type. */
export function choiceToSign(ballot: Ballot, choice: string): { type: string; value: number | number[] | string } {
  const placeOf = (id: string) => ballot.options.findIndex((option) => option.id === id) + 1;
  const { asks } = typeOf(ballot);
  if (asks === "one") return { type: "uint32", value: placeOf(choice) };
  if (asks !== "weights") return { type: "uint32[]", value: choice.split(",").map(placeOf) };
  const byPlace = weightsIn(choice).map(([id, weight]) => [placeOf(id), weight]);
  return { type: "string", value: JSON.stringify(Object.fromEntries(byPlace)) };
}

export function reportedVote({ ref, ballot }: Proposal, vote: HubVote, position: number): ReportedVote {
  const { id, voter, reason, created } = vote;
  const counted = { choice: choiceFromHub(ballot, vote.choice), weight: toUnits(vote.vp), split: null };
  return { ref: id, proposalRef: ref, voter, reason, position, time: created, ...counted };
}
