import { tokenInfo } from "../../chain/actions/token-info.ts";
import { describeChain } from "../../chain/known-chains.ts";
import type { Dao, Follow } from "../../governance/daos/dao.ts";
import type { Treasury } from "../../governance/figures/treasury.ts";
import { type Address, readAddress } from "../../governance/hex.ts";
import { NotFound, Refusal } from "../../governance/refusal.ts";
import { chooseFollow, matchingFollows, type Scope } from "../daos/choose.ts";
import { startOnDemand } from "../indexes/on-demand/on-demand.ts";
import { shownTokens } from "../indexes/tokens.ts";
import { TREASURY } from "../indexes/transfers.ts";
import { type Context, chainOf } from "../runtime/context.ts";
import { viewTreasury } from "./view.ts";

const MOST_LISTED = 25;

function withTreasury(dao: Dao): Dao {
  if (!dao.contracts) throw new NotFound("This DAO has no contracts, so it has no treasury that Gavel can read.");
  return dao;
}

/** What DAOs hold, owe and have moved. */
export function startTreasury(context: Context) {
  const { db, now } = context;
  const index = startOnDemand(context, TREASURY);

  async function shownIn({ dao, guildId }: Follow): Promise<Set<Address>> {
    const { reading } = await index.stored(dao);
    return shownTokens(reading?.figures.vouched ?? [], await db.treasury.listings(dao.id), guildId);
  }

  return {
    /** What is stored, at once. It may start a refresh. Without `guildId`, it is the public view. */
    async of(dao: Dao, guildId?: string): Promise<Treasury> {
      const { reading, freshness } = await index.peek(withTreasury(dao));
      return viewTreasury(context, dao, guildId, reading?.figures ?? null, freshness);
    },

    /** For a member, who waits a few seconds for fresh figures. */
    async fresh({ guildId, dao: typed }: Scope): Promise<{ dao: Dao; treasury: Treasury }> {
      const { dao } = await chooseFollow(context, guildId, typed);
      await index.freshen(withTreasury(dao));
      const { reading, freshness } = await index.stored(dao);
      return { dao, treasury: await viewTreasury(context, dao, guildId, reading?.figures ?? null, freshness) };
    },

    /** Shows a token in one server. */
    async list({ guildId, dao: typed }: Scope, typedToken: string): Promise<Address> {
      const token = readAddress(typedToken);
      const { dao } = await chooseFollow(context, guildId, typed);
      const { listings } = await db.treasury.listings(dao.id);
      const others = listings.filter((each) => each.guildId === guildId && each.shown && each.token !== token);
      if (others.length >= MOST_LISTED) {
        throw new Refusal(`This server lists ${MOST_LISTED} tokens for this DAO, which is the most. Unlist one first.`);
      }
      if (!(await tokenInfo(chainOf(context, dao), token))) {
        const chain = describeChain(dao.chainId).name;
        throw new Refusal(`Nothing at that address on ${chain} answers like a token. Give the token's own address.`);
      }
      await db.treasury.list(dao.id, { guildId, token, shown: true }, now());
      return token;
    },

    /** Folds a token away in one server, even one that a proposal used. */
    async unlist({ guildId, dao: typed }: Scope, typedToken: string): Promise<Address> {
      const token = readAddress(typedToken);
      const follow = await chooseFollow(context, guildId, typed);
      if (!(await shownIn(follow)).has(token)) {
        throw new Refusal("That token is not listed in this server. Pick one of the suggestions.");
      }
      await db.treasury.list(follow.dao.id, { guildId, token, shown: false }, now());
      return token;
    },

    /** The tokens that a server shows, or those that it folds away, with their symbols where those have been read. */
    async suggest({ guildId, dao: typed }: Scope, which: "shown" | "folded") {
      const [follow, other] = matchingFollows(await db.follows.inServer(guildId), typed ?? "");
      if (!follow || other) return [];
      const { reading } = await index.stored(follow.dao);
      const symbols = new Map(reading?.figures.tokens.map(({ asset }) => [asset.address, asset.symbol]));
      const shown = await shownIn(follow);
      const folded = async () => (await db.treasury.tokens(follow.dao.id)).filter((token) => !shown.has(token));
      const tokens = which === "shown" ? [...shown] : await folded();
      return tokens.map((address) => ({ address, symbol: symbols.get(address) ?? "" }));
    },

    stop: index.stop,
  };
}
