import { id as hashText, hexlify, toUtf8Bytes } from "ethers";
import type { Stores } from "../../../db/stores.ts";
import type { Vote } from "../../../governance/ballots/ballot.ts";
import type { Dao } from "../../../governance/daos/dao.ts";
import type { Proposal } from "../../../governance/proposals/proposal.ts";
import { describe } from "../../../governance/text/describe.ts";
import { planPosts } from "./plan-posts.ts";

/** A proposal as a source reports it. Its `ref` has only letters, digits, `-` and `_`. */
export interface ReportedProposal extends Pick<Proposal, "ref" | "proposer" | "ballot" | "status" | "listing"> {
  /** Its place in the source's order. The first that is reported stays. */
  position: number;
  /** Markdown, whose first line is its title. */
  text: string;
  /** Where its source keeps the title apart, and it need not be found in the text. */
  title?: string;
  createdAt: number;
}

export interface ReportedVote extends Vote {
  /** Its own id, where a later vote by the same voter replaces it. */
  ref?: string;
  proposalRef: string;
  /** Its place in the source's order. Without a `ref`, no other vote of the DAO has the same. */
  position: number;
  time: number;
}

/** What has changed in a DAO. Each vote is on one of `proposals`, or on one that was reported before. */
export interface Report {
  /** The source's own. */
  time: number;
  proposals: ReportedProposal[];
  votes: ReportedVote[];
}

/** The key under which a reported proposal is stored. */
export const keyOf = (dao: Pick<Dao, "ref">, ref: string) => hashText(JSON.stringify([dao.ref, ref])).slice(2, 42);

/** A reported proposal as Gavel keeps it. */
export function wholeProposal(dao: Dao, { position, text, title, createdAt, ...reported }: ReportedProposal) {
  const description = hexlify(toUtf8Bytes(text.toWellFormed()));
  return {
    ...reported,
    ...describe(description),
    ...(title && { title }),
    key: keyOf(dao, reported.ref),
    dao,
    handle: reported.ref.replace(/^0x/, "").toLowerCase(),
    description,
    actions: [],
    blockNumber: position,
    transactionHash: null,
    created: { at: createdAt },
    dropped: false,
    analysis: null,
  };
}

async function storeVotes({ events, changingVotes }: Stores, dao: Dao, given: ReportedVote[]): Promise<void> {
  const votes = given.map((vote) => ({ ...vote, reason: vote.reason.toWellFormed().replaceAll("\0", "") }));
  await changingVotes.put(
    dao,
    votes.flatMap(({ ref, ...vote }) => (ref ? { ...vote, ref } : [])),
  );
  await events.addVotes(
    votes.flatMap(({ ref, proposalRef, position, time: timestamp, ...vote }) => {
      const place = { daoId: dao.id, blockNumber: position, logIndex: 0, transactionHash: "", timestamp };
      return ref ? [] : { ...place, proposalId: proposalRef, vote };
    }),
  );
}

/**
 * Stores a report with the posts that it calls for. Run it in the transaction that moves the source's cursor.
 * Reporting the same again changes nothing. A source whose statuses come apart from its proposals, as a chain's do,
 * stores its own rows and calls `planPosts`.
 */
export async function sink(stores: Stores, dao: Dao, { time, proposals, votes }: Report, now: number): Promise<void> {
  await storeVotes(stores, dao, votes);
  const reported = new Map(proposals.map((proposal) => [proposal.ref, wholeProposal(dao, proposal)]));
  for (const ref of new Set([...reported.keys(), ...votes.map(({ proposalRef }) => proposalRef)])) {
    const before = (await stores.proposals.get(keyOf(dao, ref))) ?? null;
    const told = reported.get(ref) ?? before;
    if (!told?.created) throw new TypeError("A vote was reported before its proposal.");
    const after = { ...told, created: told.created, blockNumber: (before ?? told).blockNumber };
    await stores.proposals.put(after);
    const deadlineMoved = before?.status.closesAt !== after.status.closesAt;
    await planPosts(stores, { before, after, time, mode: "live", deadlineMoved }, now);
  }
}
