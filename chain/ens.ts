import { concat, ensNormalize, id, keccak256, ZeroHash } from "ethers";
import { type Address, type Hex, ZERO_ADDRESS } from "../governance/hex.ts";
import { bytesAt, type ContractReader, readerOf, toText } from "./abi.ts";
import type { Chain } from "./chain.ts";

/** The same on Ethereum and its test chains. Elsewhere nothing answers, and no name is found. */
export const ENS_REGISTRY: Address = "0x00000000000c2e074ec69a0dfb2997ba6c7d2e1e";
const MAX_NAME = 255;
/** What is cut at this many is still too long to pass for a name. */
const MAX_NAME_BYTES = 4 * MAX_NAME;

/** The address of an ENS name. Wildcard and off-chain names give `null`: Gavel fetches no URL that a resolver picks. */
export async function resolveName(chain: Chain, name: string): Promise<Address | null> {
  const normal = normalised(name.trim());
  if (!normal) return null;
  const node = nodeOf(normal);
  const address = await (await resolverOf(chain, node))?.address("addr(bytes32)", node);
  return address && address !== ZERO_ADDRESS ? address : null;
}

/** An address's primary name. Anyone can claim any name, so it must be in normal form and resolve back. */
export async function lookupName(chain: Chain, address: Address): Promise<string | null> {
  const account = address.toLowerCase();
  const node = nodeOf(`${account.slice(2)}.addr.reverse`);
  const claimed = nameIn(await (await resolverOf(chain, node))?.raw("name(bytes32)", node));
  if (!claimed || normalised(claimed) !== claimed) return null;
  return (await resolveName(chain, claimed)) === account ? claimed : null;
}

/** Of a name in normal form. ethers' `namehash` would normalise it, which builds 23 MB of tables for a mere address. */
function nodeOf(name: string): Hex {
  return name.split(".").reduceRight((node, label) => keccak256(concat([node, id(label)])), ZeroHash);
}

async function resolverOf(chain: Chain, node: Hex): Promise<ContractReader | null> {
  const resolver = await readerOf(chain, ENS_REGISTRY).address("resolver(bytes32)", node);
  return resolver && resolver !== ZERO_ADDRESS ? readerOf(chain, resolver) : null;
}

function nameIn(answer: Hex | null | undefined): string | null {
  try {
    return answer ? toText(bytesAt(answer, 0, MAX_NAME_BYTES)) : null;
  } catch {
    return null;
  }
}

function normalised(name: string): string | null {
  if (name.length > MAX_NAME) return null;
  try {
    return ensNormalize(name);
  } catch {
    return null;
  }
}
