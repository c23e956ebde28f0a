import { tokenInfo } from "../../chain/actions/token-info.ts";
import { describeChain } from "../../chain/known-chains.ts";
import { treasuryOf } from "../../governance/daos/contracts.ts";
import type { Dao, Follow } from "../../governance/daos/dao.ts";
import { contractsOf, tokenOf } from "../../governance/daos/dao.ts";
import type { Period } from "../../governance/figures/ledger.ts";
import type { Treasury } from "../../governance/figures/treasury.ts";
import { type Address, readAddress, ZERO_ADDRESS } from "../../governance/hex.ts";
import { NotFound, Refusal } from "../../governance/refusal.ts";
import { chooseFollow, matchingFollows, type Scope } from "../daos/choose.ts";
import { startOnDemand } from "../indexes/on-demand/on-demand.ts";
import { shownAmong, vaultsOf } from "../indexes/tokens.ts";
import type { TreasuryFigures } from "../indexes/transfers.ts";
import { treasuryIndex } from "../indexes/transfers.ts";
import { type Context, chainOf } from "../runtime/context.ts";
import { joinAccounts } from "./join-accounts.ts";
import { createLedgers } from "./ledger/ledger.ts";
import { viewAccount } from "./view.ts";

const MOST_LISTED = 25;
/** Each costs as many calls as the treasury itself. */
const MOST_VAULTS = 4;

function withTreasury(dao: Dao): Dao {
  if (!dao.contracts) throw new NotFound("This DAO has no contracts, so it has no treasury that Gavel can read.");
  return dao;
}

/** What DAOs hold, owe and have moved. */
export function startTreasury(context: Context) {
  const { db, now } = context;
  const indexes = new Map<Address, ReturnType<typeof startOnDemand<TreasuryFigures>>>();
  const index = indexOf("");
  const ledgers = createLedgers(context, indexOf);

  function indexOf(vault: Address) {
    const known = indexes.get(vault) ?? startOnDemand(context, treasuryIndex(vault));
    indexes.set(vault, known);
    return known;
  }

  async function view(dao: Dao, guildId: string | undefined, how: "peek" | "freshen"): Promise<Treasury> {
    async function accountView(vault: Address) {
      if (how === "freshen") await indexOf(vault).freshen(dao);
      const { reading, freshness } = await indexOf(vault)[how === "peek" ? "peek" : "stored"](dao);
      return viewAccount(context, { dao, vault, guildId }, reading?.figures ?? null, freshness);
    }
    const vaults = await vaultsOf(context, withTreasury(dao), guildId);
    return joinAccounts(...(await Promise.all([accountView(""), Promise.all(vaults.map(accountView))])));
  }

  async function shownIn({ dao, guildId }: Follow): Promise<Set<Address>> {
    const { reading } = await index.stored(dao);
    return shownAmong(reading?.figures.vouched ?? [], await db.treasury.listings(dao.id), guildId);
  }

  return {
    /** What is stored, at once. It may start a refresh. Without `guildId`, it is the public view. */
    of: (dao: Dao, guildId?: string) => view(dao, guildId, "peek"),

    /** Keeps the public's view current for an open page, and gives what has been read of each account. */
    async tend(dao: Dao) {
      const vaults = ["", ...(await vaultsOf(context, withTreasury(dao), undefined))];
      return Promise.all(vaults.map((vault) => indexOf(vault).tend(dao)));
    },

    /** For a member, who waits a few seconds for fresh figures. */
    async fresh({ guildId, dao: typed }: Pick<Scope, "guildId" | "dao">): Promise<{ dao: Dao; treasury: Treasury }> {
      const { dao } = await chooseFollow(context, guildId, typed);
      return { dao, treasury: await view(dao, guildId, "freshen") };
    },

    ledger: (dao: Dao, period: Period) => ledgers.of(withTreasury(dao), { ...period, as: "page" }),
    wholeLedger: (dao: Dao, period: Period, guildId?: string) =>
      ledgers.whole(withTreasury(dao), { ...period, ...(guildId && { guildId }) }),

    /** Counts a further account towards the treasury in one server. */
    async addVault({ guildId, dao: typed }: Scope, typedAddress: string): Promise<Address> {
      const address = readAddress(typedAddress);
      const { dao } = await chooseFollow(context, guildId, typed);
      const vaults = await vaultsOf(context, withTreasury(dao), guildId);
      if ([treasuryOf(contractsOf(dao)), ...vaults].includes(address))
        throw new Refusal("That address is part of the treasury already.");
      if (vaults.length >= MOST_VAULTS)
        throw new Refusal(
          `A treasury can have ${MOST_VAULTS} further addresses. Take one out with remove_address first.`,
        );
      if (address === ZERO_ADDRESS || address === tokenOf(dao)?.address)
        throw new Refusal(
          "Give the address that holds the funds, such as a Safe's. To show a token, use the list option.",
        );
      await db.treasury.list(dao.id, { guildId, address, shown: true }, now(), "account");
      return address;
    },

    async removeVault({ guildId, dao: typed }: Scope, typedAddress: string): Promise<Address> {
      const address = readAddress(typedAddress);
      const { dao } = await chooseFollow(context, guildId, typed);
      if (!(await vaultsOf(context, withTreasury(dao), guildId)).includes(address))
        throw new Refusal("That is not one of this treasury's further addresses. Pick one of the suggestions.");
      await db.treasury.list(dao.id, { guildId, address, shown: false }, now(), "account");
      return address;
    },

    async suggestVaults({ guildId, dao: typed }: Scope): Promise<Address[]> {
      const [follow, other] = matchingFollows(await db.follows.inServer(guildId), typed ?? "");
      return follow?.dao.contracts && !other ? vaultsOf(context, follow.dao, guildId) : [];
    },

    /** Shows a token in one server. */
    async list({ guildId, dao: typed }: Scope, typedToken: string): Promise<Address> {
      const token = readAddress(typedToken);
      const { dao } = await chooseFollow(context, guildId, typed);
      const { listings } = await db.treasury.listings(dao.id);
      const others = listings.filter((each) => each.guildId === guildId && each.shown && each.address !== token);
      if (others.length >= MOST_LISTED) {
        throw new Refusal(`This server lists ${MOST_LISTED} tokens for this DAO, which is the most. Unlist one first.`);
      }
      if (!(await tokenInfo(chainOf(context, dao), token))) {
        const chain = describeChain(dao.chainId).name;
        throw new Refusal(`Nothing at that address on ${chain} answers like a token. Give the token's own address.`);
      }
      await db.treasury.list(dao.id, { guildId, address: token, shown: true }, now());
      return token;
    },

    /** Folds a token away in one server, even one that a proposal used. */
    async unlist({ guildId, dao: typed }: Scope, typedToken: string): Promise<Address> {
      const token = readAddress(typedToken);
      const follow = await chooseFollow(context, guildId, typed);
      if (!(await shownIn(follow)).has(token)) {
        throw new Refusal("That token is not listed in this server. Pick one of the suggestions.");
      }
      await db.treasury.list(follow.dao.id, { guildId, address: token, shown: false }, now());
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

    async stop(): Promise<void> {
      await Promise.all([...indexes.values()].map(({ stop }) => stop()));
      await ledgers.idle();
    },
  };
}
