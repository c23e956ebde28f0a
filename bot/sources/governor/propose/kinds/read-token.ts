import { type TokenInfo, tokenInfo } from "../../../../../chain/actions/token-info.ts";
import { readAccount } from "../../../../../chain/read-account.ts";
import { Refusal } from "../../../../../governance/refusal.ts";
import { currencyOf, type Request } from "../request.ts";

/** The token at an address, or the one that the server knows by a symbol. `null` is the chain's own currency. */
export async function readToken(request: Request, typed: string): Promise<TokenInfo | null> {
  const { context, chain } = request;
  const symbol = typed.replace(/^\$/, "").toLowerCase();
  if (symbol === currencyOf(request).symbol.toLowerCase()) return null;
  if (!/0x[\da-f]{8}|\.eth$/i.test(typed)) return bySymbol(request, symbol);
  const token = await tokenInfo(chain, await readAccount(context, chain, typed));
  if (!token) throw new Refusal("There is no token at that address on this DAO's network. Check the address.");
  return token;
}

/** Anyone can send a treasury a token called USDC, so only the DAO's own and those that moderators listed count. */
async function bySymbol({ context, chain, dao, guildId }: Request, symbol: string): Promise<TokenInfo> {
  const { listings } = await context.db.treasury.listings(dao.id);
  const listed = listings
    .filter((listing) => listing.guildId === guildId && listing.shown)
    .map(({ address }) => address);
  const addresses = new Set([dao.profile.token?.address ?? [], listed].flat());
  const tokens = await Promise.all([...addresses].map((address) => tokenInfo(chain, address)));
  const [token, other] = tokens.filter((each) => each?.symbol.toLowerCase() === symbol);
  if (token && !other) return token;
  throw new Refusal(`This server lists ${other ? "several tokens" : "no token"} by that name. Paste its address.`);
}
