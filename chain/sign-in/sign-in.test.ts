import { getAddress, hashMessage, JsonRpcProvider, Signature, toBeHex, Wallet } from "ethers";
import { afterAll, describe, expect, test, vi } from "vitest";
import { Refusal } from "../../governance/refusal.ts";
import { startLocalChain } from "../../sandbox/local-chain.ts";
import { deploySafe, planSafe } from "../../test/support/safe.ts";
import { connectChains } from "../connect.ts";
import { RpcUnavailable } from "../errors.ts";
import { signInMessage } from "./message.ts";
import { verifySignIn } from "./verify-sign-in.ts";
import { verifySignature } from "./verify-signature.ts";

const now = new Date("2030-01-01T00:00:00Z");
const expiresAt = new Date("2030-01-01T00:10:00Z");
const expected = { domain: "gavel.example", uri: "https://gavel.example/link", nonce: "abcd1234", chainId: 31337 };
const [key, stranger, ...owners] = [1, 2, 3, 4, 5].map((seed) => new Wallet(toBeHex(seed, 32)));
const account = key.address.toLowerCase();

const messageFor = (address, changes = {}) =>
  signInMessage({ ...expected, address, issuedAt: now, expiresAt, statement: "Link my wallet.", ...changes });
const verify = (message, signature, changes = {}) => verifySignIn({ message, signature, expected, now, ...changes });

async function refusal(attempt) {
  const error = await attempt.catch((thrown) => thrown);
  expect(error).toBeInstanceOf(Refusal);
  return error.message;
}

describe("a plain key", () => {
  const message = messageFor(account);
  const signature = Signature.from(key.signMessageSync(message));

  test.each([
    ["65 bytes", signature.serialized],
    ["v = 0 or 1", `${signature.serialized.slice(0, -2)}0${signature.yParity}`],
    ["64 bytes", signature.compactSerialized],
  ])("signs in from a lower-case address with %s", async (_, form) => {
    expect(await verify(message, form)).toBe(account);
  });

  test.each([
    ['Link José 🎉 in "A|B"\nURI: x', "\n\nLink Jose in AB URI: x\n\nURI: https"],
    ["山田", `${getAddress(account)}\n\n\nURI: https`],
  ])("signs in with the statement %j", async (statement, shown) => {
    const named = messageFor(account, { statement });
    expect(named).toContain(shown);
    expect(await verify(named, key.signMessageSync(named))).toBe(account);
  });

  test.each([
    [{ domain: "evil.example" }, "another website"],
    [{ uri: "https://gavel.example/other" }, "another page"],
    [{ chainId: 1 }, "another chain"],
    [{ nonce: "zzzz9999" }, "another sign-in attempt"],
    [{ expiresAt: now }, "has expired"],
  ])("is refused a message with %j", async (changes, cause) => {
    const other = messageFor(account, changes);
    expect(await refusal(verify(other, key.signMessageSync(other)))).toContain(cause);
  });

  test("an empty expectation matches no message", async () => {
    const attempt = verify(message, signature.serialized, { expected: { ...expected, nonce: "" } });
    expect(await refusal(attempt)).toContain("another sign-in attempt");
  });

  test("is refused a wrong or malformed signature, with nothing written to the console", async () => {
    const spies = ["log", "warn", "error"].map((level) => vi.spyOn(console, level));
    for (const wrong of [stranger.signMessageSync(message), "0x", "0x123", "nonsense", `0x${"00".repeat(65)}`]) {
      expect(await refusal(verify(message, wrong))).toContain("not from this wallet");
    }
    expect(spies.flatMap((spy) => spy.mock.calls)).toEqual([]);
  });

  test("is refused a bad address and an overlong message", async () => {
    expect(() => messageFor("0x1234")).toThrow(Refusal);
    expect(await refusal(verify(messageFor(account, { statement: "a".repeat(5000) }), "0x"))).toContain("too long");
  });
});

describe("a smart wallet", async () => {
  const node = await startLocalChain();
  const chains = await connectChains([node.url]);
  const chain = chains.get(31337);
  const provider = new JsonRpcProvider(node.url, 31337, { staticNetwork: true, cacheTimeout: -1, batchMaxCount: 1 });
  const payer = await provider.getSigner();
  const safe = await deploySafe(payer, owners);

  afterAll(async () => {
    chains.close();
    provider.destroy();
    await node.close();
  });

  test("a Safe signs in with two of its three owners, and not with fewer or others", async () => {
    const message = messageFor(safe.address);
    const signature = await safe.signMessage(message);
    expect(signature).toHaveLength(2 + 2 * 130);
    expect(await verify(message, signature, { chain })).toBe(safe.address);
    for (const signers of [[owners[0]], [owners[0], stranger]]) {
      const short = await safe.signMessage(message, signers);
      expect(await refusal(verify(message, short, { chain }))).toContain("other owners");
    }
  });

  test("a Safe signs in with 0x once it has approved the message on the chain", async () => {
    const message = messageFor(safe.address, { statement: "Approved." });
    expect(await refusal(verify(message, "0x", { chain }))).toContain("other owners");
    await safe.approveMessage(message);
    expect(await verify(message, "0x", { chain })).toBe(safe.address);
  });

  test("a Safe is asked only on the chain that the message names", async () => {
    const message = messageFor(safe.address, { chainId: 1 });
    const attempt = verify(message, await safe.signMessage(message), { chain, expected: { ...expected, chainId: 1 } });
    expect(await refusal(attempt)).toContain("cannot check smart wallets on chain 1");
  });

  test("an undeployed account signs in, stays undeployed, and its signature outlives its deployment", async () => {
    const planned = await planSafe(payer, owners);
    const message = messageFor(planned.address);
    const signature = planned.withDeployment(await planned.signMessage(message));
    const forged = planned.withDeployment(await planned.signMessage(message, [key, stranger]));
    expect(await verify(message, signature, { chain })).toBe(planned.address);
    expect(await refusal(verify(message, forged, { chain }))).toContain("not from this wallet");
    expect(await refusal(verify(message, `0xff${"6492".repeat(16)}`, { chain }))).toContain("not from this wallet");
    expect(await provider.getCode(planned.address)).toBe("0x");
    await planned.deploy();
    expect(await verify(message, signature, { chain })).toBe(planned.address);
  });

  test("an EIP-7702 account signs in with its key, though its code knows no ERC-1271", async () => {
    const authorization = await key.connect(provider).authorize({ address: safe.address });
    const sponsor = stranger.connect(provider);
    await payer.sendTransaction({ to: sponsor, value: 10n ** 18n });
    await sponsor.sendTransaction({ type: 4, to: sponsor, authorizationList: [authorization] });
    expect(await provider.getCode(account)).toBe(`0xef0100${safe.address.slice(2)}`);
    const message = messageFor(account);
    expect(await verify(message, key.signMessageSync(message), { chain })).toBe(account);
    expect(await refusal(verify(message, stranger.signMessageSync(message), { chain }))).toContain("not from");
  });

  test("an address that echoes its calldata, or has no code, approves nothing", async () => {
    for (const address of [toBeHex(4, 20), owners[0].address.toLowerCase()]) {
      for (const signature of ["0x", safe.withDeployment("0x")]) {
        expect(await verifySignature({ account: address, digest: hashMessage("x"), signature, chain })).toBe(false);
      }
    }
  });

  test("a dead node is not taken for a bad signature", async () => {
    const dead = { id: 31337, call: () => Promise.reject(new RpcUnavailable("No answer.")) };
    await expect(verify(messageFor(safe.address), "0x", { chain: dead })).rejects.toThrow(RpcUnavailable);
  });
});
