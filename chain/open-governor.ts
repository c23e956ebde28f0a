import type { Ballot } from "../governance/ballots/ballot.ts";
import { showableTime } from "../governance/governor/clock.ts";
import type { GovernorProfile, GovernorRules } from "../governance/governor/profile.ts";
import type { GovernorStatus } from "../governance/governor/proposal.ts";
import { hasPassed } from "../governance/proposals/lifecycle.ts";
import type { Phase } from "../governance/proposals/proposal.ts";
import { PHASES } from "../governance/proposals/proposal.ts";
import { lacksApproval } from "../governance/proposals/terms.ts";
import { encodeCall, readerOf, wordAt } from "./abi.ts";
import type { Block, Chain } from "./chain.ts";
import type { DialectGovernor, Progress } from "./dialects/dialect.ts";
import { dialectOf } from "./dialects/dialects.ts";
import { Reverted, RpcUnavailable } from "./errors.ts";
import { explainRevert } from "./explain-revert.ts";
import type { Governor } from "./governor.ts";
import { readHolding, readSupply, signableDelegation } from "./voting-token.ts";

const isPhase = (name: string): name is Phase => name in PHASES;

/** Makes no request, so it is cheap to call for each use. */
export function openGovernor(chain: Chain, profile: GovernorProfile): Governor {
  const { progress, ...dialect } = dialectOf(profile).open(chain, profile);
  const [{ token, features }, { powerView }] = [profile, dialect];

  return {
    ...dialect,
    profile,
    state: async (proposalId, at) => (await readState(chain, profile, proposalId, at))?.state ?? null,

    async status(proposal, at) {
      const stage = await readState(chain, profile, proposal.id, at);
      if (stage === null) return null;
      const { state, phase } = stage;
      const { graceSeconds, ...read } = await progress(proposal, state, at, phase);
      const eta = read.eta && (state === "queued" || state === "expired") ? showableTime(read.eta) : null;
      const grace = graceSeconds ?? features.graceSeconds;
      const ballot = read.learnt?.ballot ?? proposal.ballot;
      const isPassed = hasPassed(state);
      return {
        ...read,
        ...stage,
        quorum: isPassed && contradictsResult(ballot?.rejects ? ballot : profile, read) ? null : read.quorum,
        ...(isPassed && lacksApproval(read) && { terms: { ...read.terms, approval: 0 } }),
        eta,
        expiresAt: eta !== null && grace !== null && grace !== undefined ? showableTime(eta + Number(grace)) : null,
      };
    },

    powerAt: async (account, timepoint) =>
      powerView && readerOf(chain, powerView.contract).uint(powerView.getter, account, timepoint),
    rules: () => readRules(chain, profile, dialect),
    holding: async (account) =>
      token ? readHolding(chain, token.address, account) : { balance: null, votes: null, delegate: null },
    delegation: async (account, delegate, expiry) =>
      token && signableDelegation(chain, token.address, { account, delegate, expiry }),
  };
}

async function readState(
  chain: Chain,
  profile: GovernorProfile,
  id: bigint,
  at: Block,
): Promise<Pick<GovernorStatus, "state" | "phase"> | null> {
  const { askState, states } = dialectOf(profile);
  try {
    const data = await chain.call(
      { to: profile.address, data: askState?.(id) ?? encodeCall("state(uint256)", [id]) },
      at.number,
    );
    if (data !== "0x") {
      const named = states[Number(wordAt(data, 0))] ?? "unknown";
      return isPhase(named) ? { state: PHASES[named], phase: named } : { state: named };
    }
    // Either a reorg undid the governor itself, or the node answers for state that it lacks as if it were empty.
    if ((await chain.request("eth_getCode", [profile.address, "latest"])) === "0x") return null;
    throw new RpcUnavailable(`The node has no state for block ${at.number}.`);
  } catch (error) {
    if (!(error instanceof Reverted)) throw error;
    return explainRevert(error).cause === "unknown-proposal" ? null : { state: "unknown" };
  }
}

/** A proposal that passed without the quorum we read was held to another: one since changed, or a fork's own. */
function contradictsResult(
  { quorumCounts, rejects }: Pick<Ballot, "quorumCounts" | "rejects">,
  { tally, quorum }: Progress,
): boolean {
  if (!tally || quorum === null || !quorumCounts) return false;
  const isReached = quorumCounts.reduce((sum, choice) => sum + (tally[choice] ?? 0n), 0n) >= quorum;
  return isReached === Boolean(rejects);
}

async function readRules(
  chain: Chain,
  profile: GovernorProfile,
  own: Pick<DialectGovernor, "quorum" | "votingDelay">,
): Promise<GovernorRules> {
  const governor = readerOf(chain, profile.address);
  const timelock = profile.timelock === null ? null : readerOf(chain, profile.timelock);
  const [votingDelay, votingPeriod, proposalThreshold, quorum, delay, totalSupply] = await Promise.all([
    own.votingDelay?.() ?? governor.uint("votingDelay()"),
    governor.uint("votingPeriod()"),
    dialectOf(profile).traits.onlyNamedPropose ? null : governor.uint("proposalThreshold()"),
    own.quorum(),
    timelock?.uint("getMinDelay()").then((seconds) => seconds ?? timelock.uint("delay()")) ?? null,
    profile.token && readSupply(chain, profile.token.address),
  ]);
  const timelockSeconds = delay === null ? null : Number(delay);
  return { votingDelay, votingPeriod, proposalThreshold, quorum, timelockSeconds, totalSupply };
}
