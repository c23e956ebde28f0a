import { SiweMessage } from "siwe";
import { describe, expect, test } from "vitest";
import { Refusal } from "../../governance/refusal.ts";
import { corpus, NEEDS_CORPUS, readCorpus } from "../../test/support/corpus.ts";
import { signInMessage } from "./message.ts";
import { verifySignIn } from "./verify-sign-in.ts";

const vectors = (name) => (corpus ? Object.entries(readCorpus(`siwe/${name}.json`)) : []);

/** The text of a vector's fields, unchecked, and without the fields that siwe invents when they are absent. */
function textOf(fields) {
  return SiweMessage.prototype.toMessage
    .call({ ...fields, domain: fields.domain ?? "" })
    .replace(/\nNonce: .*/, (line) => (fields.nonce ? line : ""))
    .replace(/\nIssued At: .*/, (line) => (fields.issuedAt ? line : ""));
}

function verify(fields, message = textOf(fields)) {
  const expected = { domain: fields.domainBinding ?? fields.domain, nonce: fields.matchNonce ?? fields.nonce };
  const now = new Date(fields.time ?? fields.issuedAt);
  return verifySignIn({ message, signature: fields.signature ?? "0x", expected, now });
}

const CAUSES = {
  "expired message": "has expired",
  "domain binding": "another website",
  "custom time": "has expired",
  "custom nonce": "another sign-in attempt",
  "malformed signature": "not from this wallet",
  "wrong signature": "not from this wallet",
  "not yet valid": "not valid yet",
};
const INVALID = "not a valid sign-in message";

describe.skipIf(!corpus)(`the official EIP-4361 vectors (${NEEDS_CORPUS})`, () => {
  test.each(vectors("verification_positive"))("accepts: %s", async (_, fields) => {
    expect(await verify(fields)).toBe(fields.address.toLowerCase());
  });

  test.each(vectors("verification_negative"))("refuses: %s", async (name, fields) => {
    await expect(verify(fields)).rejects.toThrow(CAUSES[name] ?? INVALID);
  });

  test.each(vectors("parsing_positive"))("reads as far as the missing signature: %s", async (_, vector) => {
    await expect(verify(vector.fields, vector.message)).rejects.toThrow("not from this wallet");
  });

  test.each(vectors("parsing_negative"))("refuses the text: %s", async (_, message) => {
    await expect(verify({}, message)).rejects.toThrow(INVALID);
  });

  test.each(vectors("parsing_negative_objects"))("refuses the fields: %s", async (_, fields) => {
    await expect(verify(fields)).rejects.toThrow(INVALID);
  });

  test.each(vectors("eip1271"))("reads a mainnet wallet's message and asks for its chain: %s", async (_, vector) => {
    const attempt = verify({ ...new SiweMessage(vector.message), signature: vector.signature }, vector.message);
    await expect(attempt).rejects.toThrow(Refusal);
    await expect(attempt).rejects.toThrow("cannot check smart wallets on chain 1");
  });

  test.each(["domain", "nonce", "issuedAt"])("writes no message that lacks its %s", (field) => {
    const { address, uri, ...fields } = readCorpus("siwe/verification_positive.json")["example message"];
    const whole = {
      ...fields,
      address,
      uri,
      issuedAt: new Date(fields.issuedAt),
      expiresAt: new Date(fields.expirationTime),
    };
    expect(signInMessage(whole)).toBe(textOf({ ...fields, address, uri }));
    expect(() => signInMessage({ ...whole, [field]: undefined })).toThrow(TypeError);
  });
});
