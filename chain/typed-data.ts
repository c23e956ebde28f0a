import { id, Signature, TypedDataEncoder, verifyTypedData } from "ethers";
import type { Address, Hex } from "../governance/hex.ts";
import { Refusal } from "../governance/refusal.ts";
import type { TypedData } from "../governance/signing/signing.ts";
import { readerOf } from "./abi.ts";
import type { Call, Chain } from "./chain.ts";
import { abiTypes, decodeAbi } from "./decode-abi.ts";

/** An EIP-712 struct: its fields' types by name, in order. */
export interface Struct {
  name: string;
  fields: Record<string, string>;
}

export interface Unsigned {
  domain: TypedData["domain"];
  struct: Struct;
  message: TypedData["message"];
}

const DOMAIN_FIELDS = {
  name: "string",
  version: "string",
  chainId: "uint256",
  verifyingContract: "address",
  salt: "bytes32",
};
const DECLARED_DOMAIN = abiTypes("bytes1", ...Object.values(DOMAIN_FIELDS), "uint256[]");
/** A domain is hashed, and shown in a wallet. A real one takes under 500 bytes. */
const MOST_DOMAIN_BYTES = 4096;
const UNVERSIONED_DOMAIN = id("EIP712Domain(string name,uint256 chainId,address verifyingContract)");
/** The code of an account that lends itself to a contract under EIP-7702, and still has its key. */
const DELEGATED_KEY = "0xef0100";

/** The hash that a contract publishes for a struct, by which we know that it expects the same fields. */
export function typeHashOf({ name, fields }: Struct): Hex {
  return id(`${name}(${membersOf(fields).map((member) => `${member.type} ${member.name}`)})`);
}

/** A contract's EIP-712 domain, from ERC-5267 or else from what older contracts publish. `null` if it cannot be told. */
export async function readDomain(chain: Chain, address: Address): Promise<TypedData["domain"] | null> {
  const contract = readerOf(chain, address);
  const declared = await contract.raw("eip712Domain()");
  if (declared) return declaredDomain(declared);

  const [name, version, separator, typeHash] = await Promise.all([
    contract.text("name()"),
    contract.text("version()"),
    contract.raw("DOMAIN_SEPARATOR()"),
    contract.raw("DOMAIN_TYPEHASH()"),
  ]);
  if (name === null) return null;
  const place = { chainId: chain.id, verifyingContract: address };
  const unversioned = { name, ...place };
  const versioned = { name, version: version ?? "1", ...place };
  if (separator)
    return [versioned, unversioned].find((each) => TypedDataEncoder.hashDomain(each) === separator) ?? null;
  if (typeHash === UNVERSIONED_DOMAIN) return unversioned;
  return version === null ? null : versioned;
}

/** For a function that takes `v, r, s`. `null` for a smart wallet, which has no key to give them. */
export async function signableByKey(
  chain: Chain,
  signer: Address,
  unsigned: Unsigned,
  toCall: (signature: Signature) => Call,
): Promise<SignableCall | null> {
  if ((await accountKind(chain, signer)) === "contract") return null;
  return { typedData: toTypedData(unsigned), withSignature: (hex) => toCall(checkedSignature(unsigned, signer, hex)) };
}

/** For a function that takes `bytes` and asks a smart wallet itself, through ERC-1271, whether they are good. */
export async function signableByAccount(
  chain: Chain,
  signer: Address,
  unsigned: Unsigned,
  toCall: (signature: Hex) => Call,
): Promise<SignableCall> {
  const plainKey = (await accountKind(chain, signer)) === "key";
  return {
    typedData: toTypedData(unsigned),
    withSignature: (hex) => toCall(plainKey ? checkedSignature(unsigned, signer, hex).serialized : hex),
  };
}

async function accountKind(chain: Chain, account: Address): Promise<"key" | "delegated-key" | "contract"> {
  const code = await chain.request<Hex>("eth_getCode", [account, "latest"]);
  if (code === "0x") return "key";
  return code.startsWith(DELEGATED_KEY) ? "delegated-key" : "contract";
}

/**
 * Given a wrong signature, `ecrecover` names some other account, and the call succeeds as an empty vote of theirs.
 * No dry run would notice, so the signer is checked here. A Ledger's v of 0 or 1 and the 64-byte form are put right.
 */
function checkedSignature({ domain, struct, message }: Unsigned, signer: Address, hex: Hex): Signature {
  try {
    const signature = Signature.from(hex);
    const recovered = verifyTypedData(domain, { [struct.name]: membersOf(struct.fields) }, message, signature);
    if (recovered.toLowerCase() === signer.toLowerCase()) return signature;
  } catch {
    // Bytes that are no signature at all are refused in the same words.
  }
  throw new Refusal("That signature was not made by this wallet for this request. Check the account and sign again.");
}

function toTypedData({ domain, struct, message }: Unsigned): TypedData {
  const EIP712Domain = membersOf(DOMAIN_FIELDS).filter(({ name }) => name in domain);
  return {
    domain,
    types: { EIP712Domain, [struct.name]: membersOf(struct.fields) },
    primaryType: struct.name,
    message,
  };
}

function membersOf(fields: Struct["fields"]): { name: string; type: string }[] {
  return Object.entries(fields).map(([name, type]) => ({ name, type }));
}

type Declared = [
  used: Hex,
  name: string,
  version: string,
  chainId: bigint,
  contract: Address,
  salt: Hex,
  extensions: bigint[],
];

function declaredDomain(data: Hex): TypedData["domain"] | null {
  const declared = data.length <= 2 + 2 * MOST_DOMAIN_BYTES && decodeAbi(DECLARED_DOMAIN, data);
  if (!declared) return null;
  const [used, name, version, chainId, verifyingContract, salt, extensions] = declared as Declared;
  if (extensions.length > 0) return null;
  const all = { name, version, chainId: Number(chainId), verifyingContract, salt };
  return Object.fromEntries(Object.entries(all).filter((_, bit) => Number(used) & (1 << bit)));
}

/** A message for a member to sign, and the call with which anyone can then submit it. */
export interface SignableCall {
  typedData: TypedData;
  withSignature(signature: Hex): Call;
}
