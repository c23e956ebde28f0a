import { tokenInfo } from "../../chain/actions/token-info.ts";
import type { Chain } from "../../chain/chain.ts";
import { headOf, requireBlock } from "../../chain/chain.ts";
import { readMeasure } from "../../chain/holdings.ts";
import { describeChain, findChainId } from "../../chain/known-chains.ts";
import { networkIn } from "../../chain/read-account.ts";
import { tokenOf } from "../../governance/daos/dao.ts";
import type { DaoThreshold, Requirement, Threshold, TokenThreshold } from "../../governance/daos/role-rule.ts";
import { readAddress } from "../../governance/hex.ts";
import type { AmountFormat } from "../../governance/input/parse-amount.ts";
import { parseAmount, parseNftId } from "../../governance/input/parse-amount.ts";
import { Refusal } from "../../governance/refusal.ts";
import { chooseFollow } from "../daos/choose.ts";
import { type Context, chainOf } from "../runtime/context.ts";

/** A rule as a moderator typed it. */
export interface TypedRule {
  requires: Requirement;
  minimum: string | null;
  dao: string | null;
  token: string | null;
  tokenId: string | null;
  chain: string | null;
  among: number | null;
}

type Measure = DaoThreshold["measure"];

const USUAL_AMONG = 5;

/** A threshold that was read earlier, in a form that fits in a button. */
export interface Terms {
  measure: Measure;
  daoId: number;
  minimum: bigint;
}

const MEASURE_NAMES: Record<Measure, string> = { holding: "holdings", power: "voting power" };

function readMinimum({ minimum: typed }: TypedRule, format: AmountFormat): bigint {
  const minimum = typed === null ? 1n : parseAmount(typed, format);
  if (minimum > 0n) return minimum;
  throw new Refusal("Every wallet has at least 0. Give a higher minimum, or leave it out for any amount above 0.");
}

/** The one configured chain on which a token is, of those that the moderator leaves in question. */
async function findToken({ chains }: Context, typed: string, typedChain: string | null) {
  const address = readAddress(typed);
  const named = typedChain ? (findChainId(typedChain) ?? typedChain) : networkIn(typed);
  const asked = chains.list().filter(({ id }) => named === null || id === named);
  const names = (some: Chain[]) => new Intl.ListFormat("en-GB").format(some.map(({ id }) => describeChain(id).name));
  if (asked.length === 0)
    throw new Refusal(
      "Gavel has no connection to that chain. Pick one of the suggestions, or ask whoever runs it to add one to RPC_URL.",
    );
  const answers = await Promise.all(asked.map(async (chain) => ({ chain, info: await tokenInfo(chain, address) })));
  const [found, ...others] = answers.flatMap(({ chain, info }) => (info ? { chain, info } : []));
  if (!found)
    throw new Refusal(`Nothing at that address on ${names(asked)} answers like a token. Give the token's own address.`);
  if (others.length === 0) return found;
  throw new Refusal(
    `There is a token at that address on ${names([found, ...others].map(({ chain }) => chain))}. Say which, with the chain option.`,
  );
}

async function readTokenThreshold(context: Context, typed: TypedRule): Promise<TokenThreshold> {
  if (typed.dao !== null) throw new Refusal("Give either token or dao, not both.");
  const { chain, info } = await findToken(context, typed.token ?? "", typed.chain);
  const { address, symbol, decimals, standard } = info;
  if (standard === "erc1155" && typed.tokenId === null)
    throw new Refusal("That is an ERC-1155, which has a balance for each id. Give one in token_id.");
  if (standard !== "erc1155" && typed.tokenId !== null)
    throw new Refusal("Only an ERC-1155 is counted by id. Leave token_id out.");
  const token = {
    chainId: chain.id,
    address,
    symbol,
    decimals,
    tokenId: typed.tokenId === null ? null : parseNftId(typed.tokenId.trim()),
  };
  const threshold = { measure: "token", token, minimum: readMinimum(typed, token) } as const;
  if ((await readMeasure(chain, threshold, address, (await headOf(chain)).number)) !== null) return threshold;
  throw new Refusal("That token does not tell a balance. Have the role require something else.");
}

/** The threshold that a moderator means, once the token is known to tell what it takes. `null` for a linked wallet. */
export async function readThreshold(context: Context, guildId: string, typed: TypedRule): Promise<Threshold | null> {
  const { requires: measure } = typed;
  const namesToken = [typed.token, typed.tokenId, typed.chain].some((option) => option !== null);
  if (namesToken && (measure !== "holding" || typed.token === null))
    throw new Refusal("token_id and chain go with token, and token with requires: Holding tokens.");
  if (typed.among !== null && measure !== "voted") throw new Refusal("of_last goes with requires: Having voted.");
  if (namesToken) return readTokenThreshold(context, typed);
  if (measure === "linked") {
    if (typed.minimum === null && typed.dao === null) return null;
    throw new Refusal("A role for a linked wallet takes no minimum and no DAO. Leave them out, or require a holding.");
  }
  const { dao } = await chooseFollow(context, guildId, typed.dao);
  if (measure === "voted") {
    const minimum = readMinimum(typed, { decimals: 0 });
    const among = typed.among ?? USUAL_AMONG;
    if (minimum > among)
      throw new Refusal(`Nobody can vote on ${minimum} of the last ${among}. Lower minimum, or raise of_last.`);
    return { measure, dao, minimum, among };
  }
  const { name, contracts } = dao;
  const unreadable = new Refusal(
    `Gavel cannot read members' ${MEASURE_NAMES[measure]} in ${name}. Have the role require something else.`,
  );
  if (!contracts?.token) throw unreadable;
  const { token, address } = contracts;
  const minimum = readMinimum(typed, token);
  const threshold = { measure, dao, token, minimum };
  const chain = chainOf(context, dao);
  const head = await requireBlock(chain, "latest");
  if ((await readMeasure(chain, threshold, address, head.number)) === null) throw unreadable;
  return threshold;
}

/** The threshold with these terms, if the server still follows its DAO. */
export async function thresholdOf({ db }: Context, guildId: string, terms: Terms): Promise<Threshold> {
  const { measure, daoId, minimum } = terms;
  const dao = (await db.follows.inServer(guildId)).find((follow) => follow.dao.id === daoId)?.dao;
  const token = dao && tokenOf(dao);
  if (!dao || !token) throw new Refusal("This server no longer follows that DAO. Run /roles add again.");
  return { measure, dao, token, minimum };
}
