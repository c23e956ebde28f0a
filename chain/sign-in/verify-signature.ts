import { AbiCoder, concat, isHexString, recoverAddress, toBeHex } from "ethers";
import type { Address, Hex } from "../../governance/hex.ts";
import { encodeCall } from "../abi.ts";
import type { Chain } from "../chain.ts";
import { abiTypes, decodeAbi } from "../decode-abi.ts";
import { Reverted, RpcRefused, RpcUnavailable } from "../errors.ts";
import { toolCode } from "../tool-code.ts";

const MAX_SIGNATURE_BYTES = 16_384;
/** The whole word is compared: a contract that echoes its calldata starts with the same four bytes. */
const ERC1271_VALID = "0x1626ba7e".padEnd(66, "0");
const ERC6492_SUFFIX = "6492".repeat(16);
/** The factory, its calldata and the account's own signature. */
const ERC6492_WRAPPED = abiTypes("address", "bytes", "bytes");

export interface SignedDigest {
  account: Address;
  digest: Hex;
  signature: Hex;
  /** Where a smart wallet is asked. Without it, only a key's signature can be valid. */
  chain?: Chain;
}

/** Whether the account's key, its contract (ERC-1271) or its contract-to-be (ERC-6492) signed the digest. */
export async function verifySignature({ chain, ...signed }: SignedDigest): Promise<boolean> {
  const { signature } = signed;
  if (signature.length > 2 + 2 * MAX_SIGNATURE_BYTES || !isHexString(signature, true)) return false;
  // The key comes first: an EIP-7702 account has code, and that code need not know ERC-1271.
  if (keyHolder(signed) === signed.account.toLowerCase()) return true;
  if (!chain) return false;
  try {
    return await (signature.endsWith(ERC6492_SUFFIX) ? askUndeployed(chain, signed) : askContract(chain, signed));
  } catch (error) {
    if (error instanceof Reverted) return false;
    throw error instanceof RpcRefused ? new RpcUnavailable(error.message) : error;
  }
}

function keyHolder({ digest, signature }: SignedDigest): Address | null {
  try {
    return recoverAddress(digest, signature).toLowerCase();
  } catch {
    return null;
  }
}

async function askContract(chain: Chain, { account, digest, signature }: SignedDigest): Promise<boolean> {
  const data = encodeCall("isValidSignature(bytes32,bytes)", [digest, signature]);
  return (await chain.call({ to: account.toLowerCase(), data })).startsWith(ERC1271_VALID);
}

async function askUndeployed(chain: Chain, { account, digest, signature }: SignedDigest): Promise<boolean> {
  const wrapped = decodeAbi(ERC6492_WRAPPED, signature.slice(0, -ERC6492_SUFFIX.length));
  if (!wrapped) return false;
  const types = ["address", "bytes32", "address", "bytes", "bytes"];
  const args = AbiCoder.defaultAbiCoder().encode(types, [account, digest, ...wrapped]);
  const data = concat([toolCode("CounterfactualSignatureCheck").bytecode, args]);
  return (await chain.request<Hex>("eth_call", [{ data }, "latest"])) === toBeHex(1, 32);
}
