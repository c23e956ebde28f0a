import type { Contracts } from "../daos/contracts.ts";
import type { Asset } from "../figures/treasury.ts";
import { type Address, checksummed, shortAddress, ZERO_ADDRESS } from "../hex.ts";
import { cut, oneLine } from "../text/cut.ts";
import { formatAmount, plural } from "../text/format.ts";
import type { Names } from "./effect.ts";

const MAX_LISTED = 5;
const MAX_QUOTED = 60;

export type Naming = ReturnType<typeof namingFor>;

/** What a DAO calls one of its own contracts. `null` for any other address. */
export function ownName({ address, timelock, token }: Contracts, account: Address): string | null {
  if (account === timelock) return "the treasury";
  if (account === address) return "the governor";
  return account === token?.address ? "the voting token" : null;
}

/**
 * Puts addresses and amounts in words. A short address can be forged in minutes, so only those that Gavel has
 * recognised are shortened. On another chain, it recognises none.
 */
export function namingFor(contracts: Contracts, names: Names, remote = false) {
  function address(account: Address): string {
    if (account === ZERO_ADDRESS) return "the zero address";
    if (remote) return checksummed(account);
    const [own, name] = [ownName(contracts, account), names.contracts[account]];
    if (own) return `${own} (${shortAddress(account)})`;
    return name ? `${checksummed(account)} (${quoted(name)})` : checksummed(account);
  }

  /** Anyone can call a token ETH or USDC, so the name never stands without the address. */
  function token({ address: at, symbol }: Asset): string {
    if (at === null) return symbol;
    const isKnown = !remote && (at === contracts.token?.address || names.familiar.includes(at));
    const where = `token ${isKnown ? shortAddress(at) : checksummed(at)}`;
    return symbol ? `${/^[a-z][\w.+-]*$/i.test(symbol) ? symbol : quoted(symbol)} (${where})` : where;
  }

  function amount(units: bigint, asset: Asset): string {
    if (asset.standard === "unknown") return `${plural(units, "base unit")} of ${token(asset)}`;
    return `${formatAmount(units, asset.decimals)} ${asset.symbol ? "" : "of "}${token(asset)}`;
  }

  return {
    contracts,
    address,
    token,
    amount,
    native: (wei: bigint) => `${formatAmount(wei, 18)} ${remote ? "ETH" : names.currency}`,
  };
}

/** The first few items, and how many more there are. */
export function listOf<Item>(items: Item[], show: (item: Item) => string, max = MAX_LISTED): string {
  const more = items.length > max ? ` and ${items.length - max} more` : "";
  return items.length === 0 ? "none" : items.slice(0, max).map(show).join(", ") + more;
}

/** Hostile text in quotation marks that it cannot close. */
export function quoted(text: string): string {
  return `"${cut(oneLine(text), MAX_QUOTED).replace(/["“”„‟＂]/g, "'")}"`;
}
