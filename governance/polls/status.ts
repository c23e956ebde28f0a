import { countCasts } from "../counting/count.ts";
import { sumOf } from "../counting/fine.ts";
import type { Cast } from "../counting/result.ts";
import type { ProposalStatus } from "../proposals/proposal.ts";
import { ballotOfPoll, scaleOf, type Terms } from "./terms.ts";

/** How a poll stands with these ballots. Of a secret one that is open, it tells only how many there are. */
export function statusOfPoll(terms: Terms, closedAt: number | null, casts: Cast[]): ProposalStatus {
  const scale = scaleOf(terms);
  const open = {
    ...{ opensAt: terms.opensAt, closesAt: closedAt ?? terms.closesAt, quorum: BigInt(terms.quorum) * scale },
    ...{ majority: null, needsQueuing: false, eta: null, expiresAt: null },
    state: "active",
    advisory: true,
  } as const;
  if (terms.secret && closedAt === null) return { ...open, tally: null, turnout: { power: 0n, votes: casts.length } };

  const { scores, winners, tied, runoff } = countCasts(ballotOfPoll(terms), casts, {
    scale,
    isFinal: closedAt !== null,
  });
  const turnout = { power: sumOf(casts.map(({ weight }) => weight)) * scale, votes: casts.length };
  if (closedAt === null) return { ...open, tally: scores, turnout };
  return {
    ...open,
    state: "closed",
    tally: scores,
    turnout,
    ...(terms.seats === null ? { winners: [...winners, ...tied] } : { winners, tied }),
    ...(runoff && { runoff }),
    ...(closedAt < terms.closesAt && { closedEarly: true }),
  };
}
