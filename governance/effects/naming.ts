import type { Contracts } from "../daos/contracts.ts";
import type { Asset } from "../figures/treasury.ts";
import { type Address, checksummed, ZERO_ADDRESS } from "../hex.ts";
import { cut, oneLine } from "../text/cut.ts";
import type { Names } from "./effect.ts";
import { inWords, type Phrase, phrase } from "./phrase.ts";

const MAX_LISTED = 5;
const MAX_QUOTED = 60;

export type Phrasing = ReturnType<typeof phrasingFor>;
export type Naming = ReturnType<typeof namingFor>;

/** Which of a DAO's own contracts this is. `null` for any other address. */
export function ownName(
  { address, timelock, token }: Contracts,
  account: Address,
): "treasury" | "governor" | "votingToken" | null {
  if (account === timelock) return "treasury";
  if (account === address) return "governor";
  return account === token?.address ? "votingToken" : null;
}

/**
 * The phrases for addresses and amounts. A short address can be forged in minutes, so only those that Gavel has
 * recognised are shortened. On another chain, it recognises none.
 */
export function phrasingFor(contracts: Contracts, names: Names, remote = false) {
  function address(account: Address): Phrase {
    if (account === ZERO_ADDRESS) return phrase("zeroAddress");
    if (remote) return checksummed(account);
    const [own, name] = [ownName(contracts, account), names.contracts[account]];
    if (own) return phrase(own, account);
    return name ? phrase("contract", account, quoted(name)) : checksummed(account);
  }

  /** Anyone can call a token ETH or USDC, so the name never stands without the address. */
  function token({ address: at, symbol }: Asset): Phrase {
    if (at === null) return symbol;
    const isKnown = !remote && (at === contracts.token?.address || names.familiar.includes(at));
    return phrase("token", at, !symbol || /^[a-z][\w.+-]*$/i.test(symbol) ? symbol : quoted(symbol), isKnown);
  }

  function amount(units: bigint, asset: Asset): Phrase {
    if (asset.standard === "unknown") return phrase("baseUnits", units, token(asset));
    return phrase(asset.symbol ? "amount" : "amountOf", units, asset.decimals, token(asset));
  }

  return {
    contracts,
    address,
    token,
    amount,
    native: (wei: bigint) => phrase("amount", wei, 18, remote ? "ETH" : names.currency),
  };
}

/** The same in words, for what is drawn at once. */
export function namingFor(contracts: Contracts, names: Names, remote = false) {
  const { address, token, amount } = phrasingFor(contracts, names, remote);
  return {
    address: (account: Address) => inWords(address(account)),
    token: (asset: Asset) => inWords(token(asset)),
    amount: (units: bigint, asset: Asset) => inWords(amount(units, asset)),
  };
}

/** The first few items, and how many more there are. */
export function listed<Item>(items: Item[], show: (item: Item) => Phrase, max = MAX_LISTED): Phrase {
  if (items.length === 0) return phrase("none");
  return phrase("list", Math.max(0, items.length - max), ...items.slice(0, max).map(show));
}

/** The same in words. */
export function listOf<Item>(items: Item[], show: (item: Item) => string, max?: number): string {
  return inWords(listed(items, show, max));
}

/** Hostile text in quotation marks that it cannot close. */
export function quoted(text: string): string {
  return `"${cut(oneLine(text), MAX_QUOTED).replace(/["“”„‟＂]/g, "'")}"`;
}
