import { getAddress } from "ethers";
import { describeChain } from "../../../chain/known-chains.ts";
import type { Dao } from "../../../governance/daos/dao.ts";
import { formatPower } from "../../../governance/daos/dao.ts";
import type { Address } from "../../../governance/hex.ts";
import type { Proposal } from "../../../governance/proposals/proposal.ts";
import { isFlagged, labelOf } from "../../../governance/proposals/proposal.ts";
import { Refusal, refuseIf } from "../../../governance/refusal.ts";
import { cut, oneLine } from "../../../governance/text/cut.ts";
import { paragraph } from "../../../governance/text/format.ts";
import type { Context } from "../../runtime/context.ts";
import { wholeProposal } from "../sink/sink.ts";
import type { Source } from "../source.ts";
import type { HubProposal } from "./hub/fields.ts";
import { powerField, proposalsField, spaceField, votesField } from "./hub/fields.ts";
import type { Hub } from "./hub/hub.ts";
import { askerOf } from "./hub/hub.ts";
import type { SharedRead } from "./hub/shared-reads.ts";
import { deletionMessage, voteMessage } from "./messages.ts";
import { isOutdated, reportedProposal } from "./proposal.ts";
import { refusalWords } from "./refusals.ts";
import type { Sequencer } from "./sequencer.ts";
import { toUnits } from "./space.ts";

const PROPOSAL_KEPT_MS = 3000;
const FIXED_POWER_KEPT_MS = 3_600_000;
const POWER_KEPT_MS = 30_000;
const MOST_STRATEGIES_NAMED = 3;

/** What members' requests go through. */
export interface Services {
  hub: Hub;
  read: SharedRead;
  sequencer: Sequencer;
}

/** With no proposal, what the account has now. */
export async function powerIn(
  context: Context,
  { read }: Services,
  dao: Dao,
  account: Address,
  ref?: string,
): Promise<bigint> {
  const kept = ({ vp_state }: { vp_state: string }) => (vp_state === "final" ? FIXED_POWER_KEPT_MS : POWER_KEPT_MS);
  return toUnits((await read(askerOf(context), powerField(getAddress(account), dao.ref, ref), kept)).vp);
}

function strategyWords({ strategies, network }: HubProposal): string {
  const names = strategies.map(
    (one) => `${cut(oneLine(one.name), 40)} on ${describeChain(Number(one.network || network)).name}`,
  );
  const named = [...new Set(names)];
  return named.slice(0, MOST_STRATEGIES_NAMED).join(", ") + (named.length > MOST_STRATEGIES_NAMED ? " and more" : "");
}

/** How members vote on a space's proposals, and delete them. */
export function snapshotVoting(
  services: Services,
): Pick<Source, "current" | "power" | "hasVoted" | "holding" | "whyNotVoter" | "cast" | "deleting"> {
  const { hub, read, sequencer } = services;

  async function fresh(context: Context, proposal: Proposal): Promise<HubProposal> {
    const [found] = await read(askerOf(context), proposalsField({ id: proposal.ref }), () => PROPOSAL_KEPT_MS);
    if (found) return found;
    throw new Refusal(
      `Snapshot does not show ${labelOf(proposal)} just now. It may have been deleted. Try again in a minute.`,
    );
  }

  const power = (context: Context, { dao, ref }: Proposal, account: Address) =>
    powerIn(context, services, dao, account, ref);

  async function whyNoPowerIn(context: Context, proposal: Proposal, account: Address): Promise<string> {
    const [found, present] = await Promise.all([
      fresh(context, proposal),
      powerIn(context, services, proposal.dao, account).catch(() => 0n),
    ]);
    const when = `block ${found.snapshot.toLocaleString("en-US")}, where ${labelOf(proposal)} counts it`;
    if (present > 0n) {
      return `Your ${formatPower(proposal.dao, present)} of voting power came after ${when}, so it cannot vote on this one. It counts from the next proposal on.`;
    }
    const isDelegated = found.strategies.some(({ name }) => /votes|delegat/.test(name));
    return paragraph(
      `This account had no voting power at ${when}.`,
      found.strategies.length > 0 && `The space counts ${strategyWords(found)}.`,
      isDelegated && "Tokens count for whoever they are delegated to, and may count for nobody until they are.",
      "Use another account.",
    );
  }

  async function whyNotVoter(context: Context, proposal: Proposal, account: Address, given: bigint | null) {
    if (given === 0n) return whyNoPowerIn(context, proposal, account);
    // Of all the checks that a space can ask for, only this one can be made from here.
    const { name, params } = (await fresh(context, proposal)).validation;
    const least = name === "basic" && !params.strategies?.length ? toUnits(params.minScore) : 0n;
    if (given === null || given >= least) return null;
    return `Voting here takes ${formatPower(proposal.dao, least)}, and this account has ${formatPower(proposal.dao, given)}. Use another account.`;
  }

  async function whyNotDelete(context: Context, proposal: Proposal, account: Address): Promise<string | null> {
    if (account === proposal.proposer) return null;
    const space = await read(askerOf(context), spaceField(proposal.dao.ref), () => PROPOSAL_KEPT_MS);
    return space && [...space.admins, ...space.moderators].includes(account)
      ? null
      : refusalWords("not authorized to archive proposal");
  }

  return {
    power,
    whyNotVoter,

    async current(context, stored) {
      if (stored.listing?.deleted) return { proposal: stored, time: hub.time() };
      const found = await fresh(context, stored);
      const isBehind = isOutdated(found, stored.listing) || (isFlagged(stored) && !found.flagged);
      const proposal = isBehind
        ? stored
        : {
            ...wholeProposal(stored.dao, reportedProposal(stored.dao, hub.site, found)),
            blockNumber: stored.blockNumber,
          };
      return { proposal, time: hub.time() };
    },

    async hasVoted(context, proposal, account) {
      const { ref } = proposal;
      if (await context.db.events.voteOf(proposal, account)) return true;
      if (!(await context.db.hubReads.has({ kind: "votes", ref }))) return false;
      return (
        (
          await read(
            askerOf(context),
            votesField({ proposal: ref, voter: getAddress(account) }),
            () => PROPOSAL_KEPT_MS,
          )
        ).length > 0
      );
    },

    holding: async (context, dao, account) => ({
      balance: null,
      delegate: null,
      votes: await powerIn(context, services, dao, account),
    }),

    cast: (context, proposal, vote) => ({
      by: "signature",
      ...sequencer.signable(
        context,
        proposal.dao,
        (offer) => voteMessage(proposal, vote, offer),
        async (account) =>
          refuseIf(await whyNotVoter(context, proposal, account, await power(context, proposal, account))),
      ),
    }),

    deleting: {
      whyNot: whyNotDelete,
      signable: (context, proposal) =>
        sequencer.signable(
          context,
          proposal.dao,
          (offer) => deletionMessage(proposal, offer),
          async (account) => refuseIf(await whyNotDelete(context, proposal, account)),
        ),
    },
  };
}
