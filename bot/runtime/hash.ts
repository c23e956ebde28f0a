import { createHash } from "node:crypto";

export function hashOf(value: unknown): string {
  return createHash("sha256").update(JSON.stringify(value)).digest("base64url").slice(0, 24);
}

/** Recognises a message again. Discord trims text and leaves the nonce out of history, so only the letters count. */
export function hashOfLetters(parts: (string | undefined)[]): string {
  return hashOf(parts.map((part) => (part ?? "").replace(/[^\p{L}\p{N}]/gu, "")));
}
