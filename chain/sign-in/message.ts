import { getAddress } from "ethers";
import { SiweMessage } from "siwe";
import type { Address } from "../../governance/hex.ts";
import { Refusal } from "../../governance/refusal.ts";

export interface SignInRequest {
  /** Host and port, as the browser shows them. */
  domain: string;
  uri: string;
  address: Address;
  chainId: number;
  /** At least eight letters and digits. */
  nonce: string;
  issuedAt: Date;
  expiresAt: Date;
  /** Any text. What EIP-4361 does not allow in it is dropped, so `José 🎉` reads `Jose`. */
  statement: string;
}

/** The EIP-4361 message for a wallet to sign. */
export function signInMessage({ address, issuedAt, expiresAt, statement, ...fields }: SignInRequest): string {
  if (!/^0x[0-9a-f]{40}$/i.test(address)) {
    throw new Refusal("Your wallet did not give an Ethereum address. Connect it again.");
  }
  // siwe would invent a nonce, and write "undefined" for a domain.
  if (!fields.domain || !fields.nonce) throw new TypeError("A sign-in message needs a domain and a nonce.");
  return new SiweMessage({
    ...fields,
    version: "1",
    address: getAddress(address.toLowerCase()),
    issuedAt: issuedAt.toISOString(),
    expirationTime: expiresAt.toISOString(),
    statement: allowedInStatement(statement) || undefined,
  }).prepareMessage();
}

function allowedInStatement(text: string): string {
  return text
    .normalize("NFKD")
    .replace(/[^\w\s.~:/?#[\]@!$&'()*+,;=-]/g, "")
    .replace(/\s+/g, " ")
    .trim();
}
