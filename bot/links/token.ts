import { createHash, createHmac, timingSafeEqual } from "node:crypto";
import { Refusal } from "../../governance/refusal.ts";

const ID_BYTES = 16;
const SIGNED_BYTES = ID_BYTES + 4;
const MAC_BYTES = 16;

export const ASK_AGAIN = "Run the command in Discord again, or press its button, to get a new link.";

/** For a link of which nothing says where it came from. */
export const GET_ANOTHER = "Run the command again, or press the same button, to get a new link.";

/** What a token vouches for. `id` is a hash of the link's stored body, so the HMAC covers all of that too. */
export interface Claims {
  id: string;
  expiresAt: number;
}

export function idOf(body: string): string {
  return createHash("sha256").update(body).digest().subarray(0, ID_BYTES).toString("hex");
}

function macOf(secret: string, signed: Buffer): Buffer {
  return createHmac("sha256", secret).update(signed).digest().subarray(0, MAC_BYTES);
}

/** 48 URL-safe characters that tell an onlooker nothing, and of which every bit counts. */
export function signToken(secret: string, { id, expiresAt }: Claims): string {
  const signed = Buffer.alloc(SIGNED_BYTES);
  signed.write(id, "hex");
  signed.writeUInt32BE(expiresAt, ID_BYTES);
  return Buffer.concat([signed, macOf(secret, signed)]).toString("base64url");
}

export function readToken(secret: string, token: string): Claims {
  const bytes = Buffer.from(token, "base64url");
  const signed = bytes.subarray(0, SIGNED_BYTES);
  if (!/^[\w-]{48}$/.test(token) || !timingSafeEqual(bytes.subarray(SIGNED_BYTES), macOf(secret, signed))) {
    throw new Refusal(`This link is not valid: it was changed or cut short. ${GET_ANOTHER}`);
  }
  return { id: signed.toString("hex", 0, ID_BYTES), expiresAt: signed.readUInt32BE(ID_BYTES) };
}
