import type { Dao } from "../../../governance/daos/dao.ts";
import type { Book } from "../../../governance/figures/ledger.ts";
import type { Address } from "../../../governance/hex.ts";
import { shortAddress } from "../../../governance/hex.ts";
import { shownAmong } from "../../indexes/tokens.ts";
import type { TreasuryFigures } from "../../indexes/transfers.ts";
import { assetsOf } from "../../indexes/transfers.ts";
import type { Context } from "../../runtime/context.ts";

const MOST_IDS = 25;

/** A ledger's books, a sentence for each collection that is cut short, and how many tokens are left out. */
export async function chooseBooks(
  { db }: Context,
  dao: Dao,
  vaults: Address[],
  figures: TreasuryFigures[],
  guildId: string | undefined,
) {
  const balances = figures.flatMap(({ tokens }) => tokens);
  const shown = shownAmong(
    figures.flatMap(({ vouched }) => vouched),
    await db.treasury.listings(dao.id),
    guildId,
  );
  const tokens = [...shown].filter((token) => balances.some(({ asset }) => asset.address === token));
  const assetOf = assetsOf(dao, balances);

  const books: Book[] = [{ asset: assetOf(null), tokenId: null }];
  const cutShort: string[] = [];
  for (const token of tokens) {
    const asset = assetOf(token);
    const ids = asset.standard === "erc1155" ? await db.ledger.tokenIds(dao.id, vaults, token, MOST_IDS + 1) : [null];
    if (ids.length > MOST_IDS)
      cutShort.push(`Only ${MOST_IDS} ids of the collection ${shortAddress(token)} are in the ledger.`);
    books.push(...ids.slice(0, MOST_IDS).map((tokenId) => ({ asset, tokenId })));
  }

  const logging = new Set((await Promise.all(vaults.map((vault) => db.treasury.tokens(dao.id, vault)))).flat());
  const unlisted = [...logging].filter((token) => !tokens.includes(token)).length;
  return { books, tokens, assetOf, cutShort, unlisted };
}
