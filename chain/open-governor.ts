import { showableTime } from "../governance/governor/clock.ts";
import type { GovernorProfile, GovernorRules } from "../governance/governor/profile.ts";
import type { ProposalState } from "../governance/proposals/proposal.ts";
import { encodeCall, readerOf, wordAt } from "./abi.ts";
import type { Block, Chain } from "./chain.ts";
import type { DialectGovernor, Progress } from "./dialects/dialect.ts";
import { dialectOf } from "./dialects/dialects.ts";
import { Reverted, RpcUnavailable } from "./errors.ts";
import { explainRevert } from "./explain-revert.ts";
import type { Governor } from "./governor.ts";
import { readHolding, readSupply, signableDelegation } from "./voting-token.ts";

const PASSED: ProposalState[] = ["succeeded", "queued", "expired", "executed"];

/** Makes no request, so it is cheap to call for each use. */
export function openGovernor(chain: Chain, profile: GovernorProfile): Governor {
  const { progress, quorum, ...dialect } = dialectOf(profile).open(chain, profile);
  const [{ token, features }, { powerView }] = [profile, dialect];

  return {
    ...dialect,
    profile,
    state: (proposalId, at) => readState(chain, profile, proposalId, at),
    async status(proposal, at) {
      const state = await readState(chain, profile, proposal.id, at);
      if (state === null) return null;
      const read = await progress(proposal, state, at);
      const eta = read.eta && (state === "queued" || state === "expired") ? showableTime(read.eta) : null;
      const grace = features.graceSeconds;
      return {
        ...read,
        state,
        quorum: contradictsResult(profile, state, read) ? null : read.quorum,
        eta,
        expiresAt: eta !== null && typeof grace === "number" ? showableTime(eta + grace) : null,
      };
    },
    powerAt: async (account, timepoint) =>
      powerView && readerOf(chain, powerView.contract).uint(powerView.getter, account, timepoint),
    rules: () => readRules(chain, profile, quorum),
    holding: async (account) =>
      token ? readHolding(chain, token.address, account) : { balance: null, votes: null, delegate: null },
    delegation: async (account, delegate, expiry) =>
      token && signableDelegation(chain, token.address, { account, delegate, expiry }),
  };
}

async function readState(chain: Chain, profile: GovernorProfile, id: bigint, at: Block): Promise<ProposalState | null> {
  try {
    const data = await chain.call({ to: profile.address, data: encodeCall("state(uint256)", [id]) }, at.number);
    if (data !== "0x") return dialectOf(profile).states[Number(wordAt(data, 0))] ?? "unknown";
    // Either a reorg undid the governor itself, or the node answers for state that it lacks as if it were empty.
    if ((await chain.request("eth_getCode", [profile.address, "latest"])) === "0x") return null;
    throw new RpcUnavailable(`The node has no state for block ${at.number}.`);
  } catch (error) {
    if (!(error instanceof Reverted)) throw error;
    return explainRevert(error).cause === "unknown-proposal" ? null : "unknown";
  }
}

/** A proposal that passed without the quorum we read was held to another: one since changed, or a fork's own. */
function contradictsResult({ quorumCounts }: GovernorProfile, state: ProposalState, read: Progress): boolean {
  const { tally, quorum } = read;
  if (!PASSED.includes(state) || !tally || quorum === null || !quorumCounts) return false;
  return quorumCounts.reduce((sum, choice) => sum + tally[choice], 0n) < quorum;
}

async function readRules(
  chain: Chain,
  profile: GovernorProfile,
  readQuorum: DialectGovernor["quorum"],
): Promise<GovernorRules> {
  const governor = readerOf(chain, profile.address);
  const timelock = profile.timelock === null ? null : readerOf(chain, profile.timelock);
  const [votingDelay, votingPeriod, proposalThreshold, quorum, delay, totalSupply] = await Promise.all([
    governor.uint("votingDelay()"),
    governor.uint("votingPeriod()"),
    governor.uint("proposalThreshold()"),
    readQuorum(),
    timelock?.uint("getMinDelay()").then((seconds) => seconds ?? timelock.uint("delay()")) ?? null,
    profile.token && readSupply(chain, profile.token.address),
  ]);
  const timelockSeconds = delay === null ? null : Number(delay);
  return { votingDelay, votingPeriod, proposalThreshold, quorum, timelockSeconds, totalSupply };
}
