import { keccak256 } from "ethers";
import type { GrantTerms } from "../governance/figures/grants.ts";
import type { Address, Hex } from "../governance/hex.ts";
import { ZERO_ADDRESS } from "../governance/hex.ts";
import { encodeCall, readerOf } from "./abi.ts";
import type { Call, Chain } from "./chain.ts";
import { toolCode } from "./tool-code.ts";

const TERMS = "(address,uint64,uint64,uint64,bytes32)";
export const OPEN_GRANT = `openGrant(address,address,uint256,${TERMS})`;
export const WALLET_FOR = `walletFor(address,${TERMS})`;

export type OpenGrantArgs = [
  wallet: Address,
  token: Address,
  amount: bigint,
  terms: [payee: Address, start: bigint, duration: bigint, cliff: bigint, salt: Hex],
];

/** The hash of every build of `GavelGrants` that may be on a chain. A later build adds its own, and drops none. */
export const GRANT_CODE_HASHES: Hex[] = ["0x06961e9affa3298c17b46404895ae4111f5c4c36401c6d9bf17d6bd4afbe838a"];

export const grantContractCode = () => toolCode("GavelGrants", "grants");

/** Any other code can answer as Gavel's does, and keep the money. */
export function isGrantCode(code: Hex): boolean {
  return GRANT_CODE_HASHES.includes(keccak256(code)) || code === grantContractCode().deployedBytecode;
}

export async function isGrantContract(chain: Chain, address: Address): Promise<boolean> {
  return isGrantCode(await chain.request<Hex>("eth_getCode", [address, "latest"]));
}

export function grantTermsOf(
  opener: Address,
  [wallet, token, amount, [payee, start, duration, cliff]]: OpenGrantArgs,
): GrantTerms {
  return { opener, wallet, token: token === ZERO_ADDRESS ? null : token, amount, payee, start, duration, cliff };
}

/** A vesting wallet has each function twice: for ETH, and for a token. */
const overloaded = (name: string, token: Address | null): [string, ...unknown[]] =>
  token ? [`${name}(address)`, token] : [`${name}()`];

/** What a wallet says of its grant. `null` if it does not say. */
export async function readGrant(chain: Chain, wallet: Address, token: Address | null, block?: number) {
  const reader = readerOf(chain, wallet, block);
  const [payee, claimed, claimable] = await Promise.all([
    reader.address("owner()"),
    reader.uint(...overloaded("released", token)),
    reader.uint(...overloaded("releasable", token)),
  ]);
  return payee === null || claimed === null || claimable === null ? null : { payee, claimed, claimable };
}

/** Anyone can send it, and it pays the wallet's owner. */
export function releaseCall(wallet: Address, token: Address | null): Call {
  const [signature, ...args] = overloaded("release", token);
  return { to: wallet, data: encodeCall(signature, args) };
}
