import { id } from "ethers";
import type { Address, Hex } from "../governance/hex.ts";
import { ZERO_ADDRESS } from "../governance/hex.ts";
import { readerOf, toAddress } from "./abi.ts";
import { inAdvance } from "./ask-once.ts";
import type { Chain } from "./chain.ts";
import { RpcRefused } from "./errors.ts";

/** ERC-1967's slots for a proxy's code, and for the beacon that names it. */
const CODE_SLOT = "0x360894a13ba1a3210667c828492db98dca3e2076cc3735a920a3ca505d382bbc";
const BEACON_SLOT = "0xa3f0ad74e5423aebfd80d3ef4346578335a9a72aeaee59ff6cb3582b35133d50";

/** The events with which proxies tell of new code. */
export const UPGRADE_TOPICS = [
  "Upgraded(address)",
  "BeaconUpgraded(address)",
  "NewImplementation(address,address)",
].map(id);

const PROXY_KINDS = ["slot", "getter", "beacon"] as const;
type ProxyKind = (typeof PROXY_KINDS)[number];

/** Where a proxy of this kind has its code now. `null` if it is not of that kind. */
export async function readProxyCode(chain: Chain, proxy: Address, kind: ProxyKind): Promise<Address | null> {
  const named = (address: Address | null) => (address === ZERO_ADDRESS ? null : address);
  async function inSlot(slot: Hex): Promise<Address | null> {
    const word = await chain.request<Hex>("eth_getStorageAt", [proxy, slot, "latest"]);
    return word === "0x" ? null : named(toAddress(BigInt(word)));
  }
  if (kind === "slot") return inSlot(CODE_SLOT);
  const teller = kind === "getter" ? proxy : await inSlot(BEACON_SLOT);
  return teller && named(await readerOf(chain, teller).address("implementation()"));
}

/** `null` for a contract that is no proxy of a kind that Gavel knows. */
export async function findProxy(chain: Chain, address: Address): Promise<{ kind: ProxyKind; code: Address } | null> {
  const asked = PROXY_KINDS.map((kind) => ({ kind, reading: inAdvance(readProxyCode(chain, address, kind)) }));
  for (const { kind, reading } of asked) {
    const code = await reading.catch((error: unknown) => (error instanceof RpcRefused ? null : Promise.reject(error)));
    if (code) return { kind, code };
  }
  return null;
}
