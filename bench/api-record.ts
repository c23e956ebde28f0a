import { id as hashOf } from "ethers";
import { openDatabase } from "../db/database.ts";
import type { Events } from "../db/stores/events.ts";
import type { Stores } from "../db/stores.ts";
import { BASIC_CHOICES, type BasicTally } from "../governance/ballots/basic.ts";
import { asGovernorDao } from "../governance/governor/profile.ts";
import { type GovernorProposal, usualBallotOf } from "../governance/governor/proposal.ts";
import type { Address } from "../governance/hex.ts";

/** The blocks that must lie before the DAO's own, for each proposal that is made up. */
export const BLOCKS_EACH = 1000;

const VOTERS = 50_000;
/** Real turnout is uneven. The newest proposal has this share of all votes, and the others share the rest. */
const BUSIEST_SHARE = 0.05;
/** These vote on every proposal, as large delegates do. */
const REGULARS = 100;
const DESCRIPTION = `0x${Buffer.from(`# A proposal\n${"Ten kilobytes is a usual length. ".repeat(310)}`).toString("hex")}`;
const STORED_AT_ONCE = 100;
const START_TIME = 1_700_000_000;

const timeOf = (block: number) => START_TIME + block * 12;
const weightOf = (voter: number) => 10n ** 21n / BigInt(voter + 1);

/**
 * Stores made-up proposals, votes and voting power for a followed DAO, through the stores that the follower uses.
 * Mining a million real votes would take hours, and what is measured here reads only the database.
 */
export async function fillRecord(file: string, governor: Address, sizes: { proposals: number; votes: number }) {
  const db = await openDatabase(file);
  const [dao] = (await db.records.daosAt(governor)).map(asGovernorDao);
  if (!dao) throw new Error("The DAO is not followed.");
  const daoId = dao.id;
  const voters = Array.from({ length: VOTERS }, (_, index) => hashOf(`voter ${index}`).slice(0, 42));
  const usual = Math.ceil((sizes.votes * (1 - BUSIEST_SHARE)) / (sizes.proposals - 1));
  const busiest = sizes.votes - usual * (sizes.proposals - 1);

  function eventsOf(number: number): Events & { tally: BasicTally } {
    const key = hashOf(`proposal ${number}`);
    const [id, first] = [BigInt(key), number * BLOCKS_EACH + 1];
    const at = (blockNumber: number, logIndex: number) => {
      return { daoId, blockNumber, logIndex, transactionHash: key, timestamp: timeOf(blockNumber) };
    };
    const tally = { for: 0n, against: 0n, abstain: 0n };
    const count = number === sizes.proposals - 1 ? busiest : usual;
    const votes = Array.from({ length: count }, (_, index) => {
      const voter = index < REGULARS ? index : REGULARS + ((number * 977 + index * 7919) % (VOTERS - REGULARS));
      const [choice, weight] = [BASIC_CHOICES[index % 3] ?? "for", weightOf(voter)];
      const reason = index % 10 === 0 ? "I have read it, and this is what I make of it." : "";
      tally[choice] += weight;
      const place = at(first + 1 + Math.floor((index / count) * (BLOCKS_EACH - 2)), index);
      return { ...place, proposalId: id, vote: { voter: voters[voter] ?? "", choice, weight, split: null, reason } };
    });
    const proposal = {
      ...at(first, 0),
      ...{ id, key: key.slice(2, 42), handle: `${id}`, title: `Proposal ${number}`, summary: "A summary. ".repeat(30) },
      proposer: voters[number % REGULARS] ?? "",
      description: DESCRIPTION,
      actions: [{ target: governor, value: 0n, signature: "", calldata: `0x${"ab".repeat(200)}` }],
      voteStart: BigInt(timeOf(first)),
      voteEnd: BigInt(timeOf(first + BLOCKS_EACH)),
    };
    return { proposals: [proposal], votes, milestones: [], tally };
  }

  const ids: bigint[] = [];
  let executed = 0;
  const store = async (stores: Stores, number: number) => {
    const { tally, ...events } = eventsOf(number);
    await stores.events.add(events, "history");
    for (const made of events.proposals) {
      const [opensAt, closesAt] = [Number(made.voteStart), Number(made.voteEnd)];
      const status: GovernorProposal["status"] = {
        ...{ state: number % 4 === 0 ? "defeated" : "executed", tally, quorum: weightOf(0), voteEnd: made.voteEnd },
        ...{ majority: null, needsQueuing: true, eta: null, expiresAt: null, opensAt, closesAt },
      };
      const created = { at: opensAt, timepoint: opensAt };
      const known = { ...made, dao, ref: `${made.id}`, ballot: usualBallotOf(dao.profile), dropped: false };
      const read = { ...known, analysis: null, created, status };
      // As of its last vote, and checked. Otherwise Gavel would ask the contract, which knows none of them.
      const statusBlock = made.blockNumber + BLOCKS_EACH - 1;
      await stores.statuses.save(read, "history", statusBlock, null);
      await stores.audits.markChecked({ ...read, statusBlock });
      if (status.state === "executed") executed++;
      ids.push(made.id);
    }
  };
  while (ids.length < sizes.proposals) {
    const end = Math.min(sizes.proposals, ids.length + STORED_AT_ONCE);
    await db.transaction(async (stores) => {
      while (ids.length < end) await store(stores, ids.length);
    });
  }
  const powers = voters.map((address, index) => ({ address, power: weightOf(index), block: 1, logIndex: index }));
  await db.transaction((stores) => stores.delegates.set(daoId, powers));
  await db.close();
  return { ids, executed, busiest, regulars: voters.slice(0, REGULARS) };
}
