import { hashMessage } from "ethers";
import { SiweMessage } from "siwe";
import type { Address, Hex } from "../../governance/hex.ts";
import { Refusal } from "../../governance/refusal.ts";
import type { Chain } from "../chain.ts";
import { verifySignature } from "./verify-signature.ts";

const MAX_MESSAGE = 4096;
const START_AGAIN = "Use /link to start again.";

export interface SignIn {
  message: string;
  signature: Hex;
  expected: { domain: string; uri?: string; nonce: string; chainId?: number };
  now: Date;
  /** The chain that the message names. Without it, only a plain key can sign in. */
  chain?: Chain;
}

/** The account that signed an EIP-4361 message, or a `Refusal`. Using up the nonce is left to the caller. */
export async function verifySignIn({ message, signature, expected, now, chain }: SignIn): Promise<Address> {
  const fields = parse(message);
  const problem = problemWith(fields, expected, now);
  if (problem) throw new Refusal(`${problem} ${START_AGAIN}`);

  const account = fields.address.toLowerCase();
  // The same address can have other owners on another chain.
  const named = chain?.id === fields.chainId ? chain : undefined;
  if (await verifySignature({ account, digest: hashMessage(message), signature, chain: named })) return account;
  throw new Refusal(
    named
      ? "That signature is not from this wallet. Sign again with the account shown, or wait for a multisig's other owners."
      : `That signature is not from this wallet's key, and Gavel cannot check smart wallets on chain ${fields.chainId}. ` +
          "Switch your wallet to the DAO's chain and sign again, or ask whoever runs Gavel to add that chain to RPC_URL.",
  );
}

function parse(message: string): SiweMessage {
  if (message.length > MAX_MESSAGE) throw new Refusal(`That sign-in message is too long. ${START_AGAIN}`);
  try {
    return new SiweMessage(message);
  } catch {
    throw new Refusal(`That is not a valid sign-in message. ${START_AGAIN}`);
  }
}

function problemWith(fields: SiweMessage, expected: SignIn["expected"], now: Date): string | null {
  const { domain, nonce, uri = fields.uri, chainId = fields.chainId } = expected;
  if (fields.domain !== domain) return "That sign-in message is for another website.";
  if (fields.uri !== uri) return "That sign-in message is for another page.";
  if (fields.chainId !== chainId) return "That sign-in message is for another chain.";
  if (fields.nonce !== nonce) return "That sign-in message is for another sign-in attempt.";
  // Negated, so that a time which `Date` cannot read is refused too.
  if (fields.expirationTime && !(now < new Date(fields.expirationTime))) return "That sign-in message has expired.";
  if (fields.notBefore && !(now >= new Date(fields.notBefore))) return "That sign-in message is not valid yet.";
  return null;
}
