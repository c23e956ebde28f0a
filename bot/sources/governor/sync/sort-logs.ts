import { id as hashText } from "ethers";
import type { Log } from "../../../../chain/chain.ts";
import { dialectOf } from "../../../../chain/dialects/dialects.ts";
import { decodeGovernorEvent } from "../../../../chain/events.ts";
import type { Events } from "../../../../db/stores/events.ts";
import type { Stores } from "../../../../db/stores.ts";
import type { GovernorProfile } from "../../../../governance/governor/profile.ts";
import { type CreatedProposal, handleOf } from "../../../../governance/governor/proposal.ts";
import type { Address } from "../../../../governance/hex.ts";
import { describe } from "../../../../governance/text/describe.ts";

function keyOf({ chainId, address }: GovernorProfile, { id, actions, description }: CreatedProposal): string {
  const calls = actions.map(({ target, value, signature, calldata }) => [target, `${value}`, signature, calldata]);
  return hashText(JSON.stringify([chainId, address, `${id}`, calls, description])).slice(2, 42);
}

/** Decodes governors' logs into what the database stores. `daoIds` has the DAO for each address. */
export async function sortLogs(db: Stores, daoIds: ReadonlyMap<Address, number>, logs: Log[]): Promise<Events> {
  const events: Events = { proposals: [], votes: [], milestones: [] };
  for (const log of logs) {
    const daoId = daoIds.get(log.address);
    const event = decodeGovernorEvent(log);
    if (daoId === undefined || event === null) continue;
    const { blockNumber, logIndex, transactionHash, timestamp } = log;
    if (event.kind === "vote") {
      const { proposalId, vote } = event;
      events.votes.push({ daoId, blockNumber, logIndex, transactionHash, timestamp, proposalId, vote });
      continue;
    }

    const place = { daoId, blockNumber, logIndex, transactionHash, timestamp };
    if (event.kind !== "created") events.milestones.push({ ...place, ...event });
    else {
      const profile = (await db.daos.governor(daoId))?.profile;
      if (!profile) continue;
      const { proposal } = event;
      const names = { key: keyOf(profile, proposal), handle: handleOf(profile, proposal.id) };
      const shown = dialectOf(profile).readText?.(proposal.description);
      events.proposals.push({
        ...place,
        ...proposal,
        ...names,
        ...(shown && { shown }),
        ...describe(shown ?? proposal.description),
      });
    }
  }
  return events;
}
