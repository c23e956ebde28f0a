import {
  type ArgumentType,
  buildModule,
  type Future,
  type IgnitionModuleBuilder,
  type NamedArtifactContractDeploymentFuture,
} from "@nomicfoundation/ignition-core";
import { id, ZeroHash } from "ethers";
import { ZERO_ADDRESS } from "../governance/hex.ts";
import { inParts } from "../governance/in-parts.ts";
import { allocationTree, packAllocations } from "../governance/launch/allocations.ts";
import {
  type DaoPlan,
  type Holding,
  isClaimable,
  type MembershipPlan,
  type NftPlan,
  type TokenPlan,
  TREASURY,
  totalOf,
} from "./plan.ts";

type Deployed = NamedArtifactContractDeploymentFuture<string>;

/** Keeps each transaction under 12 million gas; Ethereum allows 16.7 million. */
export const BATCH_SIZE = 80;
/** Keeps each transaction under the 128 KB that nodes pass on. */
const PUBLISHED_AT_ONCE = 2000;
const NFT_PHASE = { closed: 0, presale: 1, public: 2 };

/**
 * The Ignition module of a whole DAO. When its last step is done, the deployer has no role in any contract. A
 * `GavelMembers` of the first release, which a journal may hold, cannot be told its governor.
 */
export function daoModule(dao: DaoPlan, { takesGovernor = true } = {}) {
  return buildModule("Dao", (m) => {
    const deployer = m.getAccount(0);
    const timelock = m.contract("TimelockController", [dao.timelock.delay, [], [], deployer], { id: "timelock" });
    const token = m.contract(...membershipContract(dao), { id: "token" });
    const founded = enterFounders(m, dao.membership, token, timelock);
    const governor = m.contract("GavelGovernor", [dao.name, token, timelock, governorRules(dao)], {
      id: "governor",
      after: founded,
    });

    // The timelock obeys the governor alone, so that every execution shows in the governor's events.
    const granted = ["PROPOSER", "CANCELLER", "EXECUTOR"].map((role) =>
      m.call(timelock, "grantRole", [id(`${role}_ROLE`), governor], { id: `grant_${role.toLowerCase()}_role` }),
    );
    // Launching opens the claim and the sale, so it waits until the treasury that they pay is governed.
    const renounced = m.call(timelock, "renounceRole", [ZeroHash, deployer], {
      id: "renounce_admin_role",
      after: granted,
    });
    const tied =
      dao.membership.kind === "members" && takesGovernor
        ? [m.call(token, "setGovernor", [governor], { id: "name_the_governor" })]
        : [];
    if (dao.membership.kind !== "stake") {
      m.call(token, "transferOwnership", [timelock], { id: "hand_over_to_treasury", after: [renounced, ...tied] });
    }
    return { governor, token, timelock };
  });
}

function governorRules({ voting, guardian }: DaoPlan): ArgumentType {
  return {
    votingDelay: voting.delay,
    votingPeriod: voting.period,
    lateQuorumExtension: voting.lateQuorumExtension,
    absoluteMajority: voting.rule === "absolute-majority",
    earlyClose: voting.earlyClose,
    proposalThreshold: voting.threshold,
    quorumPercent: voting.quorum,
    guardian: guardian ?? ZERO_ADDRESS,
  };
}

function membershipContract({ name, membership }: DaoPlan): [contract: string, args: ArgumentType[]] {
  const { symbol } = membership;
  if (membership.kind === "members") return ["GavelMembers", [name, symbol]];
  if (membership.kind === "stake") {
    return ["GavelStake", [name, symbol, membership.asset ?? ZERO_ADDRESS, membership.withdrawalDelay]];
  }
  const allowlist = { places: membership.allowlist?.places ?? 0n, fee: membership.allowlist?.fee ?? 0n };
  if (membership.kind === "nft") {
    return ["GavelNft", [name, symbol, membership.cap, membership.baseUri, saleTerms(membership), allowlist]];
  }
  const args = [name, symbol, membership.cap, membership.claimAmount, membership.salePrice, allowlist];
  if (!membership.isClaimed) return ["GavelToken", args];
  const { root } = allocationTree(new Map(claimedOf(membership)));
  return ["GavelMerkleToken", [...args, { root, total: totalOf(membership.holdings.filter(isClaimable)) }]];
}

function claimedOf({ holdings, isClaimed }: TokenPlan): [string, bigint][] {
  return isClaimed ? holdings.filter(isClaimable).map(({ address, amount }) => [address, amount]) : [];
}

/** The id of the step that deploys the wallet of a plan's nth vesting allocation, from 1. */
export const vestingId = (nth: number) => `deploy_vesting_wallet_${nth}`;

/** A phase that the plan leaves out takes the other's price, so that opening it by vote gives nothing away. */
function saleTerms({ presale, sale, walletLimit }: NftPlan): ArgumentType {
  const withoutPresale = sale ? NFT_PHASE.public : NFT_PHASE.closed;
  return {
    phase: presale ? NFT_PHASE.presale : withoutPresale,
    presaleDuration: presale?.duration ?? 0,
    presalePrice: (presale ?? sale)?.price ?? 0n,
    publicPrice: (sale ?? presale)?.price ?? 0n,
    walletLimit,
  };
}

function enterFounders(m: IgnitionModuleBuilder, membership: MembershipPlan, token: Deployed, timelock: Deployed) {
  const account = ({ address }: Holding) => (address === TREASURY ? timelock : address);
  const inBatches = (method: string, step: string, entries: ArgumentType[]): Future[] =>
    inParts(entries, BATCH_SIZE).map((batch, at) => m.call(token, method, [batch], { id: `${step}_${at + 1}` }));

  if (membership.kind === "stake") return [];
  const { holdings } = membership;
  if (membership.kind === "members") return inBatches("addMembers", "add_members", holdings.map(account));

  const listed = inBatches("addToAllowlist", "fill_allowlist", membership.allowlist?.addresses ?? []);
  if (membership.kind === "nft") {
    const owners = holdings.flatMap((holding) =>
      Array.from({ length: Number(holding.amount) }, () => account(holding)),
    );
    return [...listed, ...inBatches("mint", "mint_nfts", owners)];
  }
  const published = inParts(claimedOf(membership), PUBLISHED_AT_ONCE).map((part, at) =>
    m.call(token, "publishAllocations", [packAllocations(part)], { id: `publish_holders_${at + 1}` }),
  );
  let wallets = 0;
  const receiver = (holding: Holding) =>
    holding.vesting
      ? m.contract("GavelVesting", [token, holding.address, holding.vesting.duration, holding.vesting.cliff], {
          id: vestingId(++wallets),
        })
      : account(holding);
  const allocations = holdings
    .filter((holding) => !membership.isClaimed || !isClaimable(holding))
    .map((holding) => ({ account: receiver(holding), amount: holding.amount }));
  return [...listed, ...published, ...inBatches("allocate", "allocate_tokens", allocations)];
}
