import { type Address, type Hex, readAddress, ZERO_ADDRESS } from "../governance/hex.ts";
import { Refusal } from "../governance/refusal.ts";
import type { Chain, Chains } from "./chain.ts";
import { ENS_REGISTRY, resolveName } from "./ens.ts";
import { chainOfExplorer, describeChain, findChainId } from "./known-chains.ts";

const ETHEREUM = 1;
const NAME = /^[^\s/:?#@]+\.[^\s/:?#@.]+$/;
const MENTION = /^(?:<@[!&]?\d+>|@\S+)$/;
/** EIP-7702: an ordinary key's account, which borrows a contract's code. */
const BORROWED_CODE = "0xef0100";

const codeAt = (chain: Chain, address: Address) => chain.request<Hex>("eth_getCode", [address, "latest"]);

/** The account that someone means on `chain`: an address, alone or in an explorer's link, or an ENS name. */
export async function readAccount(context: { chains: Chains }, chain: Chain, typed: string): Promise<Address> {
  const text = typed.trim().replace(/^[`"'“‘]+|[`"'”’]+$/g, "");
  // A name comes first: `0x12…34.eth` is anyone's to register, and need not belong to that address.
  const account = NAME.test(text) ? await resolve(context, chain, text) : addressIn(text, chain);
  if (account === ZERO_ADDRESS) throw new Refusal("That is the zero address, which belongs to nobody. Give another.");
  return account;
}

function addressIn(text: string, chain: Chain): Address {
  if (MENTION.test(text)) {
    throw new Refusal("Gavel keeps members' wallets private. Ask them for their address or ENS name, and paste that.");
  }
  if (!/0x/i.test(text)) {
    throw new Refusal("That is neither an address (0x and 40 letters and digits) nor an ENS name (such as name.eth).");
  }
  const address = readAddress(text);
  checkNetwork(text, chain.id);
  return address;
}

async function resolve({ chains }: { chains: Chains }, chain: Chain, name: string): Promise<Address> {
  const { name: network } = describeChain(chain.id);
  const registry = (await codeAt(chain, ENS_REGISTRY)) === "0x" ? chains.get(ETHEREUM) : chain;
  if (!registry) throw new Refusal(`Gavel cannot look up ENS names for ${network}. Paste the address instead.`);

  const account = await resolveName(registry, name);
  if (!account)
    throw new Refusal("Gavel finds no address for that ENS name. Check its spelling, or paste the address.");
  if (registry === chain) return account;

  // A key controls its address on every chain. A contract's address may be nobody's elsewhere, or someone else's.
  const code = await codeAt(registry, account);
  if (code === "0x" || code.startsWith(BORROWED_CODE)) return account;
  throw new Refusal(
    `That ENS name points to a contract on Ethereum, such as a multisig, whose owners may not control the same address on ${network}. Ask them for their address on ${network}, and paste that.`,
  );
}

/** `base:0x…` (ERC-3770), also in a Safe link, and `eip155:8453:0x…` (CAIP-10). */
const PREFIX = /((?:eip155:)?[\w-]{1,30}):( *)0x[\da-f]{40}/i;
/** `ethereum:0x…@8453` (ERC-681), whose prefix is only a scheme. */
const SUFFIX = /0x[\da-f]{40}@(\d+)/i;

/** Refuses an address that was copied for another chain: on this one, a multisig's address may be nobody's. */
function checkNetwork(typed: string, chainId: number): void {
  const named = networkIn(typed);
  if (named === null || named === chainId) return;
  const here = describeChain(chainId).name;
  const there = typeof named === "number" ? describeChain(named).name : `"${named}"`;
  throw new Refusal(
    `That address is marked for ${there}, but this DAO is on ${here}, where its owner may not control it. ` +
      `Ask for the address on ${here}, and paste it alone.`,
  );
}

/** A chain's id, or a prefix that we do not know. */
export function networkIn(text: string): number | string | null {
  const suffix = SUFFIX.exec(text)?.[1];
  if (suffix) return Number(suffix);
  const [, prefix, gap] = PREFIX.exec(text) ?? [];
  if (!prefix) return chainOfExplorer(text);
  // "Wallet: 0x…" is a label.
  return findChainId(prefix) ?? (gap ? null : prefix);
}
