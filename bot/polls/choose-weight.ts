import { type TokenInfo, tokenInfo } from "../../chain/actions/token-info.ts";
import type { Chain } from "../../chain/chain.ts";
import { describeChain } from "../../chain/known-chains.ts";
import { networkIn } from "../../chain/read-account.ts";
import { fixHolding } from "../../chain/weights/fix-weight.ts";
import { type Dao, tokenOf } from "../../governance/daos/dao.ts";
import { type Address, readAddress } from "../../governance/hex.ts";
import { parseNftId } from "../../governance/input/parse-amount.ts";
import type { TypedPoll } from "../../governance/polls/read-poll.ts";
import { ONE_EACH, type Weighing } from "../../governance/polls/weight.ts";
import { Refusal, within } from "../../governance/refusal.ts";
import { comparable } from "../../governance/text/cut.ts";
import { chooseFollow } from "../daos/choose.ts";
import { chainOf } from "../runtime/context.ts";
import { abilityOf, type BotContext } from "../sources/source.ts";

/** What follows the address, also in a marketplace's or an explorer's link. */
const TOKEN_ID = /0x[\da-f]{40}(?:\?a=|\/instance\/|[\s/:#,]+(?:id\b\s*)?#?)(\d+|0x[\da-f]+)\/?\s*(?:\?.*)?$/i;

/** Where a token is looked for: on the chain that its link or prefix names, or else its DAO's before any other. */
function chainsFor(context: BotContext, typed: string, about: Dao | null): Chain[][] {
  const named = networkIn(typed);
  if (typeof named === "string") throw new Refusal(`Gavel knows no chain called "${named}". Paste the address alone.`);
  if (named !== null) return [[chainOf(context, { chainId: named })]];
  const all = context.chains.list();
  if (all.length === 0)
    throw new Refusal("Gavel has no node to read a token from. Ask whoever runs it to set RPC_URL.");
  return [all.filter(({ id }) => id === about?.chainId), all.filter(({ id }) => id !== about?.chainId)];
}

async function findToken(groups: Chain[][], address: Address): Promise<{ chain: Chain; token: TokenInfo }> {
  for (const chains of groups) {
    const answers = await Promise.all(chains.map(async (chain) => ({ chain, token: await tokenInfo(chain, address) })));
    const [found, other] = answers.flatMap(({ chain, token }) => (token ? { chain, token } : []));
    if (found && other)
      throw new Refusal(
        `Several chains have a token there. Put its chain's id first, as in ${found.chain.id}:${address}.`,
      );
    if (found) return found;
  }
  const names = groups.flat().map(({ id }) => describeChain(id).name);
  throw new Refusal(
    `There is no ERC-20, ERC-721 or ERC-1155 at that address on ${names.join(" or ")}. Check the address.`,
  );
}

async function fixToken(context: BotContext, given: string, about: Dao | null): Promise<Weighing> {
  const own = about && tokenOf(about);
  const typed =
    own && ["", comparable(own.symbol)].includes(comparable(given).replace(/^\$/, "")) ? own.address : given;
  if (!typed) throw new Refusal("Paste the address of the token whose holdings count.");
  const id = TOKEN_ID.exec(typed)?.[1];
  const { chain, token } = await findToken(chainsFor(context, typed, about), readAddress(typed));
  if (token.standard === "erc1155" && id === undefined) {
    throw new Refusal(
      `That is an ERC-1155, which holds many tokens. Put the id of the one that counts after it, as in ${token.address} 1.`,
    );
  }
  if (token.standard !== "erc1155" && id !== undefined)
    throw new Refusal("Only an ERC-1155 takes an id. Paste the address alone.");
  const weighing = await fixHolding(chain, token, id === undefined ? null : parseNftId(id));
  if (weighing) return weighing;
  throw new Refusal("That token does not tell what an account holds. Choose another.");
}

/** Fixes the weight that a poll's author asks for, and finds the DAO that the poll concerns. */
export async function chooseWeight(
  context: BotContext,
  guildId: string,
  typed: TypedPoll,
): Promise<Weighing & { about: Dao | null }> {
  const token = typed.token?.trim() ?? "";
  const by = typed.weight ?? (token ? "token" : "power");
  if (token && by !== "token")
    throw new Refusal(
      "token: This counts only with the weight of a token's holdings. Choose that weight, or leave the token out.",
    );

  const follows = await context.db.follows.inServer(guildId);
  if (by === "power" && follows.length === 0) {
    throw new Refusal(
      "This server follows no DAO whose voting power could weigh a poll. Choose another weight, or add one with /dao add.",
    );
  }
  const isInDoubt = follows.filter(({ partOf }) => partOf === undefined).length !== 1;
  const needsDao = by === "power" || Boolean(typed.dao?.trim()) || (by === "token" && !token && follows.length > 0);
  const about = needsDao || !isInDoubt ? (await chooseFollow(context, guildId, typed.dao)).dao : null;

  if (by === "power" && about) return { ...(await abilityOf(context, about, "fixPower")(context, about)), about };
  return { ...(by === "token" ? await within("token", () => fixToken(context, token, about)) : ONE_EACH), about };
}
