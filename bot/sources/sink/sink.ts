import { id as hashText, hexlify, toUtf8Bytes } from "ethers";
import type { Stores } from "../../../db/stores.ts";
import type { Vote } from "../../../governance/ballots/ballot.ts";
import type { Dao } from "../../../governance/daos/dao.ts";
import type { Proposal } from "../../../governance/proposals/proposal.ts";
import { describe } from "../../../governance/text/describe.ts";
import { planPosts } from "./plan-posts.ts";

/** A proposal as a source reports it. Its `ref` has only lower-case letters, digits, `-` and `_`. */
export interface ReportedProposal extends Pick<Proposal, "ref" | "proposer" | "ballot" | "status"> {
  /** Its place in the source's order, which no other proposal of the DAO has. */
  position: number;
  /** Markdown, whose first line is its title. */
  text: string;
  createdAt: number;
}

export interface ReportedVote extends Vote {
  proposalRef: string;
  /** Its place in the source's order, which no other vote of the DAO has. */
  position: number;
  time: number;
}

/** What has changed in a DAO. Each proposal that has new votes is among `proposals`. */
export interface Report {
  /** The source's own. */
  time: number;
  proposals: ReportedProposal[];
  votes: ReportedVote[];
}

/**
 * Stores a report with the posts that it calls for. Run it in the transaction that moves the source's cursor.
 * Reporting the same again changes nothing. A source whose statuses come apart from its proposals, as a chain's do,
 * stores its own rows and calls `planPosts`.
 */
export async function sink(stores: Stores, dao: Dao, { time, proposals, votes }: Report, now: number): Promise<void> {
  await stores.events.addVotes(
    votes.map(({ proposalRef, position, time: timestamp, ...vote }) => {
      const place = { daoId: dao.id, blockNumber: position, logIndex: 0, transactionHash: "", timestamp };
      return {
        ...place,
        proposalId: proposalRef,
        vote: { ...vote, reason: vote.reason.toWellFormed().replaceAll("\0", "") },
      };
    }),
  );

  for (const { position, text, createdAt, ...reported } of proposals) {
    const description = hexlify(toUtf8Bytes(text.toWellFormed()));
    const after = {
      ...reported,
      ...describe(description),
      key: hashText(JSON.stringify([dao.ref, reported.ref])).slice(2, 42),
      dao,
      handle: reported.ref.replace(/^0x/, ""),
      description,
      actions: [],
      blockNumber: position,
      transactionHash: null,
      created: { at: createdAt },
      dropped: false,
      analysis: null,
    };
    const before = (await stores.proposals.get(after.key)) ?? null;
    await stores.proposals.put(after);
    const deadlineMoved = before?.status.closesAt !== after.status.closesAt;
    await planPosts(stores, { before, after, time, mode: "live", deadlineMoved }, now);
  }
}
