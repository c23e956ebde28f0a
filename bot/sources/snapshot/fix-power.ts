import { getAddress } from "ethers";
import { z } from "zod";
import { tokenInfo } from "../../../chain/actions/token-info.ts";
import { readSupply } from "../../../chain/voting-token.ts";
import { fixHolding, fixPower } from "../../../chain/weights/fix-weight.ts";
import type { Dao } from "../../../governance/daos/dao.ts";
import type { Address } from "../../../governance/hex.ts";
import { addressText, type Weighing, type WeightBy } from "../../../governance/polls/weight.ts";
import { Refusal } from "../../../governance/refusal.ts";
import type { Context } from "../../runtime/context.ts";
import { hashOf } from "../../runtime/hash.ts";
import { anchorsField, type HubSpace, powerField, spaceField } from "./hub/fields.ts";
import { askerOf } from "./hub/hub.ts";
import type { SharedRead } from "./hub/shared-reads.ts";
import { toUnits } from "./space.ts";

/** Under these, what an account weighs depends on who else votes. Snapshot works that out only for its own votes. */
const DEPENDS_ON_OTHERS =
  /"name":"[^"]*(?:delegat|overrid|cyberkongz|fixed-total|linear-vesting-power|ocean-dao-brightid|sonic-staked)/i;

const FREE_TO_ALL = /"name":"ticket/i;

const HOLDINGS = ["erc20-balance-of", "erc721", "erc1155-balance-of"];
const GETTERS = new Map<string, WeightBy<"power">["getter"]>([
  ["erc20-votes", "getPastVotes(address,uint256)"],
  ["comp-like-votes", "getPriorVotes(address,uint256)"],
]);

const NEWEST_SEARCHED = 20;

const tokenParams = z.object({
  address: z.string().toLowerCase().pipe(addressText),
  decimals: z.coerce.number().optional(),
  tokenId: z.coerce
    .string()
    .regex(/^\d{1,77}$/)
    .optional(),
});

/** Where a space's one strategy is a plain reading of a token, and Gavel has a node of its chain. */
async function fixOnChain(
  { chains }: Context,
  { strategies: [strategy, other], network }: HubSpace,
): Promise<Weighing | null> {
  const params = tokenParams.safeParse(strategy?.params).data;
  const [chain, name] = [chains.get(Number(strategy?.network || network)), strategy?.name ?? ""];
  const getter = GETTERS.get(name);
  if (other || !params || !chain || !(getter || HOLDINGS.includes(name))) return null;
  const token = await tokenInfo(chain, params.address);
  if (
    !token ||
    (params.decimals ?? token.decimals) !== token.decimals ||
    (token.standard === "erc1155") !== (params.tokenId !== undefined)
  )
    return null;
  if (!getter) return fixHolding(chain, token, params.tokenId === undefined ? null : BigInt(params.tokenId));
  const unit = { symbol: token.symbol || "votes", decimals: token.decimals };
  return fixPower(chain, { contract: token.address, getter }, unit, await readSupply(chain, token.address));
}

const gistOf = ({ strategies }: Pick<HubSpace, "strategies">) =>
  hashOf(strategies.map(({ name, params }) => [name, params ?? null]));

/**
 * The hub tells an account's power either now or on a proposal. Answers about now come at different times, and would
 * count tokens that moved between them twice. So without a node, a poll takes the power of the space's newest proposal.
 */
export async function fixSpacePower(context: Context, read: SharedRead, dao: Dao): Promise<Weighing> {
  const ask = askerOf(context);
  const space = await read(ask, spaceField(dao.ref), () => 0);
  const instead = "Weigh it by a token, or give each member one vote.";
  if (!space) throw new Refusal(`Snapshot no longer has this space. ${instead}`);
  if (DEPENDS_ON_OTHERS.test(JSON.stringify(space.strategies))) {
    throw new Refusal(
      `In this space, voting power depends on who else votes, as with delegation. A poll could count it twice. ${instead}`,
    );
  }
  if (FREE_TO_ALL.test(JSON.stringify(space.strategies))) {
    throw new Refusal(`In this space every account has a vote, and a member can link many. ${instead}`);
  }
  const { name, params } = space.voteValidation;
  if (name === "basic" ? params.strategies?.length : name !== "any" && name !== "") {
    throw new Refusal(`This space has conditions for voting, which only Snapshot can check. ${instead}`);
  }
  const exact = await fixOnChain(context, space);
  if (exact) return exact;

  // A proposer picks the block, and might pick an old one that suits them.
  const [newest] = (await read(ask, anchorsField({ space: dao.ref }, { first: NEWEST_SEARCHED }), () => 0))
    .filter((one) => !one.flagged && one.snapshot > 0 && gistOf(one) === gistOf(space))
    .sort((one, other) => other.snapshot - one.snapshot);
  if (!newest || !dao.unit) {
    throw new Refusal(
      `Snapshot tells past voting power only for a proposal, and this space has none yet under its present rules. ${instead}`,
    );
  }
  const weight = { by: "space", space: dao.ref, proposal: newest.id, block: newest.snapshot } as const;
  return { weight, unit: dao.unit, blockHash: null, supply: null };
}

export async function readSpacePower(
  context: Pick<Context, "purpose">,
  read: SharedRead,
  { space, proposal }: WeightBy<"space">,
  account: Address,
): Promise<bigint> {
  return toUnits((await read(askerOf(context), powerField(getAddress(account), space, proposal), () => 0)).vp);
}
