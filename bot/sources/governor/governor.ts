import { dialectOf } from "../../../chain/dialects/dialects.ts";
import type { Governor } from "../../../chain/governor.ts";
import { describeChain } from "../../../chain/known-chains.ts";
import { readSupply } from "../../../chain/voting-token.ts";
import { fixPower } from "../../../chain/weights/fix-weight.ts";
import { whyNotChoose } from "../../../governance/ballots/ballot.ts";
import { unitName } from "../../../governance/daos/dao.ts";
import { wordCaveats } from "../../../governance/governor/caveats.ts";
import { lacksOf } from "../../../governance/governor/findings.ts";
import { asGovernorDao, GOVERNOR, type GovernorDao } from "../../../governance/governor/profile.ts";
import { asGovernorProposal, type GovernorProposal } from "../../../governance/governor/proposal.ts";
import type { Address, Hex } from "../../../governance/hex.ts";
import type { Weighing } from "../../../governance/polls/weight.ts";
import type { Proposal } from "../../../governance/proposals/proposal.ts";
import { Refusal, refuseIf } from "../../../governance/refusal.ts";
import { type Context, chainOf, forPurpose } from "../../runtime/context.ts";
import type { Source } from "../source.ts";
import { simulatedNow } from "./analysis/analyse.ts";
import { startVerifiedContracts } from "./analysis/verified-contracts.ts";
import { governorOf, readCurrent } from "./current.ts";
import { fetchById } from "./fetch-by-id.ts";
import { hasGovernor, locateGovernor } from "./locate.ts";
import { governorProposing } from "./propose/proposing.ts";
import { suggestGovernors } from "./read-typed.ts";
import { readRules } from "./rules.ts";
import { type Sync, type SyncOptions, startSync } from "./sync/sync.ts";

async function fixGovernorPower(context: Context, dao: GovernorDao): Promise<Weighing> {
  const [chain, { powerView }, { token }] = [chainOf(context, dao), governorOf(context, dao), dao.profile];
  const unit = { symbol: unitName(token), decimals: token?.decimals ?? 0 };
  const weighing =
    powerView &&
    (await fixPower(chain, powerView, unit, token && (await readSupply(chain, token.address)), dao.exactTimes));
  if (weighing) return weighing;
  throw new Refusal(
    "This governor does not tell what voting power an account had at a past time. Choose another weight.",
  );
}

/** Calls `work` with a proposal's governor, and the proposal as that knows it. */
function withGovernor<Result>(
  context: Context,
  stored: Proposal,
  work: (governor: Governor, proposal: GovernorProposal) => Result,
): Result {
  const proposal = asGovernorProposal(stored);
  return work(governorOf(context, proposal.dao), proposal);
}

/** Governors on the operator's chains. It takes whatever no other source claims, and says what is wrong with it. */
export function startGovernors(own: Context, options: SyncOptions): Source & Pick<Sync, "followed"> {
  const sync = startSync(own, options);
  const verified = startVerifiedContracts(forPurpose(own, "names"));

  return {
    name: GOVERNOR,
    claims: () => true,
    locate: (context, wanted) => locateGovernor(context, sync, wanted),
    isAt: hasGovernor,
    suggest: suggestGovernors,

    describe(dao) {
      const { profile } = asGovernorDao(dao);
      return {
        kind: [dialectOf(profile).title, profile.version, "governor"].filter(Boolean).join(" "),
        caveats: wordCaveats(profile),
      };
    },

    async reached({ db }, { chainId }) {
      const cursor = await db.cursors.get(chainId);
      return cursor ? { position: cursor.block, time: cursor.time } : null;
    },

    async reread({ db }, keys, { position }) {
      for (const key of keys) await db.statuses.markOutrun(key, position);
    },

    async health({ db }, given) {
      const dao = asGovernorDao(given);
      const history = sync.historyProblem(dao);
      const record = await db.findings.health(dao);
      const standing = sync.standing(dao.chainId);
      return {
        problem:
          sync.problem(dao.chainId) ??
          (standing === "behind" ? `Gavel is behind on ${describeChain(dao.chainId).name}.` : null),
        isRetrying: standing === "retrying",
        historyProblem:
          history && `History is held up. ${history} If no URL keeps old logs, add the DAO again with from_block.`,
        lacks: lacksOf(dao, record),
        audited: record.audited && !record.hasLeads,
      };
    },

    followed: sync.followed,
    problems: sync.problems,
    retry: ({ chainId }) => sync.retry(chainId),

    async stop() {
      await Promise.all([sync.stop(), verified.stop()]);
    },

    current: (context, proposal) => readCurrent(context, asGovernorProposal(proposal)),
    fetch: (context, dao, id) => fetchById(context, sync, asGovernorDao(dao), id),
    rules: (context, dao) => readRules(context, asGovernorDao(dao)),
    fixPower: (context, dao) => fixGovernorPower(context, asGovernorDao(dao)),
    holding: (context, dao, account) => governorOf(context, asGovernorDao(dao)).holding(account),

    power: (context, proposal, account) =>
      withGovernor(context, proposal, (governor, { status, voteStart }) =>
        governor.powerAt(account, status.snapshot ?? voteStart),
      ),

    hasVoted: (context, proposal, account) =>
      withGovernor(context, proposal, (governor, { id }) => governor.hasVoted(id, account)),

    cast: (context, proposal, { choice, reason }) =>
      withGovernor(context, proposal, (governor, { id, dao, ballot }) => {
        refuseIf(whyNotChoose(ballot, choice));
        const signable = (account: Address) => governor.ballot(id, choice, reason, account);
        const isFunded = async () =>
          BigInt(await chainOf(context, dao).request<Hex>("eth_getBalance", [dao.profile.address, "latest"])) > 0n;
        const refund = governor.refundGas !== undefined && { refund: { gas: governor.refundGas, isFunded } };
        return { by: "transaction", call: governor.vote(id, choice, reason), signable, ...refund };
      }),

    proposing: governorProposing(verified),
    cancel: (context, stored) => withGovernor(context, stored, (governor, proposal) => governor.cancel(proposal)),

    execution: {
      call: (context, stored, step) => withGovernor(context, stored, (governor, proposal) => governor[step](proposal)),
      simulate: (context, proposal, time) => simulatedNow(context, asGovernorProposal(proposal), time),
    },
  };
}
