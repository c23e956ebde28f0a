import { formatAmount } from "../governance/text/format.ts";
import { type DaoPlan, type MembershipPlan, type NftPlan, type TokenPlan, TREASURY, totalOf } from "./plan.ts";
import type { Problems } from "./problems.ts";

/** Vote checkpoints hold 208 bits. */
const MAX_CAP = 2n ** 208n - 1n;
/** Each is minted on its own, at the deployer's cost. */
const MAX_FOUNDING_NFTS = 10_000n;
const BURN_ADDRESS = "0x000000000000000000000000000000000000dead";

/** Notes the settings that are each valid but together make a DAO that cannot be deployed or cannot decide. */
export function checkPlan(problems: Problems, plan: DaoPlan): void {
  const { membership, voting } = plan;
  if (voting.period === 0) problems.add(["voting", "period"], "Voting needs some time. Set a period above 0.");
  if (voting.quorum > 100) problems.add(["voting", "quorum"], "The quorum is a percentage. Set 100 or less.");
  if (voting.lateQuorumExtension > voting.period) {
    problems.add(["voting", "lateQuorumExtension"], "This cannot be longer than the voting period.");
  }
  if (membership.kind === "token" || membership.kind === "nft") checkSupply(problems, membership, plan.decimals);
  if (membership.kind === "nft") checkNft(problems, membership);
  problems.refuseIfAny();
  if (membership.kind !== "stake") checkCanDecide(problems, plan);
}

/** The voting power at launch: in hands that can vote, and in all. */
export function foundingPower(membership: MembershipPlan): { held: bigint; total: bigint } {
  const holdings = "holdings" in membership ? membership.holdings : [];
  const voters = holdings.filter(({ address }) => address !== TREASURY && address !== BURN_ADDRESS);
  return { held: totalOf(voters), total: totalOf(holdings) };
}

/** The most voting power that newcomers can claim or buy before any proposal has passed. */
export function obtainablePower(membership: MembershipPlan): bigint {
  if (membership.kind !== "token" && membership.kind !== "nft") return 0n;
  const room = membership.cap - totalOf(membership.holdings);
  const places = membership.allowlist?.places ?? room;
  if (membership.kind === "token") {
    const { claimAmount, salePrice } = membership;
    if (salePrice > 0n) return room;
    return claimAmount === 0n ? 0n : least(room / claimAmount, places) * claimAmount;
  }
  const { presale, sale, walletLimit } = membership;
  if (!presale) return sale ? room : 0n;
  return presale.duration > 0 || walletLimit === 0n ? room : least(room, places * walletLimit);
}

function checkSupply(problems: Problems, membership: TokenPlan | NftPlan, decimals: number): void {
  const { cap, holdings, allowlist } = membership;
  const allocated = totalOf(holdings);
  if (cap > MAX_CAP) problems.add(["membership", "cap"], "This is more than a voting token can count. Lower it.");
  if (allocated > cap) {
    problems.add(
      ["membership", "cap"],
      `The allocations add up to ${formatAmount(allocated, decimals)}, above the cap of ${formatAmount(cap, decimals)}. Raise the cap.`,
    );
  } else if (membership.kind === "token" && membership.claimAmount > cap - allocated) {
    problems.add(["membership", "claim"], "The cap leaves no room for even one claim. Raise the cap.");
  }
  if (allowlist && allowlist.addresses.length > allowlist.places) {
    problems.add(
      ["membership", "allowlist", "places"],
      `${allowlist.addresses.length} addresses do not fit in ${allowlist.places} places. Add places.`,
    );
  }
}

function checkNft(problems: Problems, { presale, sale, allowlist, holdings, baseUri }: NftPlan): void {
  if (presale && !allowlist) {
    problems.add(["membership", "presale"], 'A presale is for the allowlist. Add "allowlist": { "places": 100 }.');
  }
  if (presale && presale.duration > 0 && !sale) {
    problems.add(["membership", "presale", "duration"], 'The public sale follows it. Add "sale" with a price.');
  }
  if (totalOf(holdings) > MAX_FOUNDING_NFTS) {
    problems.add(["membership", "allocations"], `At most ${MAX_FOUNDING_NFTS} NFTs can be allocated at launch.`);
  }
  if (baseUri !== "" && !URL.canParse(baseUri)) {
    problems.add(["membership", "baseUri"], 'Write a full URI, like "ipfs://…/" or "https://example.org/nft/".');
  }
}

/** Takes the best case: everything on offer is claimed or bought, and everyone votes For. */
function checkCanDecide(problems: Problems, { membership, voting, decimals }: DaoPlan): void {
  const founding = foundingPower(membership);
  const obtainable = obtainablePower(membership);
  const [votable, total] = [founding.held + obtainable, founding.total + obtainable];
  const list = ["membership", membership.kind === "members" ? "members" : "allocations"];
  const share = `Members can hold at most ${formatAmount(votable, decimals)} of ${formatAmount(total, decimals)} votes`;

  if (votable === 0n) {
    problems.add(list, "Nobody could ever vote, so no proposal could reach quorum. List at least one member.");
  } else if (votable * 100n < total * BigInt(voting.quorum)) {
    problems.add(
      list,
      `${share}, as the treasury does not vote, so no proposal could reach the quorum of ${voting.quorum}%. ` +
        "Lower the quorum, or allocate less to the treasury: a vote can mint more later.",
    );
  } else if (voting.rule === "absolute-majority" && votable <= total / 2n) {
    problems.add(list, `${share}, so For could never exceed half. Allocate less to the treasury.`);
  } else if (voting.threshold > votable) {
    problems.add(["voting", "threshold"], `${share}, so nobody could ever propose. Lower the threshold.`);
  }
}

function least(a: bigint, b: bigint): bigint {
  return a < b ? a : b;
}
