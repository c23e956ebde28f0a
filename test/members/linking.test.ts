import { getAddress, hashMessage, Signature, Wallet } from "ethers";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { localAccount, localProvider } from "../../sandbox/local-chain.ts";
import { deploySafe, planSafe } from "../support/safe.ts";
import { ask, linkWallet, nextStep } from "../support/signing.ts";
import { startStage } from "../support/stage.ts";

const MINUTE = 60_000;
let stage, guild, channel, payer;

beforeAll(async () => {
  stage = await startStage();
  ({ guild, channel } = await stage.server());
  payer = localAccount(0).connect(localProvider(stage.chain.url));
});
afterAll(() => stage.close());

const me = async (member, where = channel) => (await member.command(where, "me")).text;

/** A new member who has opened their link and been given a message for `account`. */
async function begin(account, name = "someone") {
  const member = guild.createMember(name);
  const { link } = await member.command(channel, "link");
  const { message, ticket, note } = await nextStep(link, account);
  return {
    member,
    link,
    message,
    ticket,
    note,
    finish: (signature) => ask(link, "progress", { account, ticket, signature }),
  };
}

describe("a plain key", () => {
  it("is shown whom the link is for, and signs a message that names this site, chain and member", async () => {
    const wallet = Wallet.createRandom();
    const { member, link, message, finish } = await begin(wallet.address.toLowerCase(), "José 🎉");
    const page = await (await fetch(link)).text();
    for (const part of ["José 🎉", "Test server"]) expect(page).toContain(part);
    for (const part of [
      `${new URL(stage.url).host} wants you`,
      wallet.address,
      `URI: ${stage.url}\n`,
      "Chain ID: 31337",
      member.id,
    ]) {
      expect(message).toContain(part);
    }
    expect(await finish(await wallet.signMessage(message))).toMatchObject({ state: "confirmed" });
    expect(await me(member)).toContain(wallet.address);
  });

  it("may end its signature in 0 or 1", async () => {
    const wallet = Wallet.createRandom();
    const { message, finish } = await begin(wallet.address);
    const { r, s, yParity } = Signature.from(await wallet.signMessage(message));
    expect(await finish(`${r}${s.slice(2)}0${yParity}`)).toMatchObject({ state: "confirmed" });
  });

  it.each([
    ["domain", (message) => message.replace(/^\S+/, "evil.example")],
    ["URI", (message) => message.replace(/URI: .*/, "URI: https://evil.example")],
    ["chain", (message) => message.replace("Chain ID: 31337", "Chain ID: 1")],
    ["nonce", (message) => message.replace(/Nonce: .*/, "Nonce: 0123456789abcdef")],
  ])("is refused for signing a message with another %s", async (_part, change) => {
    const wallet = Wallet.createRandom();
    const { member, message, finish } = await begin(wallet.address);
    expect((await finish(await wallet.signMessage(change(message)))).error.message).toContain("not from this wallet");
    expect(await me(member)).toContain("no wallet linked");
  });

  it("repeats its answer to a sign-in, which cannot be replayed after unlinking or under another member's link", async () => {
    const wallet = Wallet.createRandom();
    const { member, link, message, ticket, finish } = await begin(wallet.address);
    const signature = await wallet.signMessage(message);
    const answers = await Promise.all([finish(signature), finish(signature), finish(signature)]);
    expect(answers.map(({ state }) => state)).toEqual(Array(3).fill("confirmed"));

    await member.command(channel, "unlink");
    expect((await finish(signature)).error.message).toContain("already been used");
    expect((await nextStep(link, Wallet.createRandom().address)).refusal).toContain("already been used");
    const thief = await begin(wallet.address);
    expect((await thief.finish(signature)).error.message).toContain("not from this wallet");
    const stolen = await ask(thief.link, "progress", { account: wallet.address, ticket, signature });
    expect(stolen.error.message).toContain("not started from this link");
    expect([await me(member), await me(thief.member)]).toEqual(
      Array(2).fill(expect.stringContaining("no wallet linked")),
    );
  });

  it("is too late after fifteen minutes", async () => {
    const wallet = Wallet.createRandom();
    const { link, message, finish } = await begin(wallet.address);
    stage.wait(16 * MINUTE);
    expect((await finish(await wallet.signMessage(message))).error.message).toMatch(/expired.*\/link/);
    expect((await nextStep(link, wallet.address)).refusal).toContain("expired");
  });
});

describe("a 2-of-3 Safe", () => {
  const owners = [1, 2, 3].map(localAccount);

  it("signs in with two signatures days later, and not with one", async () => {
    const safe = await deploySafe(payer, owners);
    const { member, link, message, note, finish } = await begin(safe.address);
    expect(note).toContain("7 days");
    stage.wait(3 * 24 * 60 * MINUTE);
    expect((await fetch(link)).status).toBe(200);
    expect((await nextStep(link, safe.address)).message).toBe(message);
    expect((await nextStep(link, owners[0].address)).refusal).toContain("cannot start another");
    expect((await finish(await safe.signDigest(hashMessage(message), [owners[0]]))).error).toBeDefined();

    const signature = await safe.signMessage(message);
    expect(signature).toHaveLength(2 + 2 * 130);
    expect(await finish(signature)).toMatchObject({ state: "confirmed" });
    expect(await me(member)).toContain(getAddress(safe.address));
  });

  it("answers 0x, and is linked once it has approved on the chain", async () => {
    const safe = await deploySafe(payer, owners);
    const { message, finish } = await begin(safe.address);
    expect(await finish("0x")).toMatchObject({ state: "waiting" });
    await safe.approveMessage(message);
    expect(await finish("0x")).toMatchObject({ state: "confirmed" });
  });

  it("signs in before it is deployed, by ERC-6492", async () => {
    const safe = await planSafe(payer, owners);
    const { message, finish } = await begin(safe.address);
    expect(await finish(safe.withDeployment(await safe.signMessage(message)))).toMatchObject({ state: "confirmed" });
  });
});

describe("a linked wallet", () => {
  it("is one of several, each of which can be unlinked", async () => {
    const member = guild.createMember("collector");
    const wallets = [Wallet.createRandom(), Wallet.createRandom(), Wallet.createRandom()];
    for (const wallet of wallets) await linkWallet(member, channel, wallet);
    const unlink = async (wallet) => (await member.command(channel, "unlink", { wallet })).text;

    expect(await unlink(undefined)).toContain("3 wallets linked");
    expect(await member.autocomplete(channel, "unlink", "wallet")).toHaveLength(4);
    expect(await unlink(payer.address)).toContain("not one of your linked wallets");
    await unlink(` ${wallets[0].address.toUpperCase()}`);
    expect((await me(member)).match(/0x\w{40}/g)).toEqual(wallets.slice(1).map(({ address }) => address));
    await unlink("All");
    expect(await me(member)).toContain("no wallet linked");
  });

  it("belongs to whoever signed last in a server, and is unknown in any other", async () => {
    const wallet = Wallet.createRandom();
    const [first, second] = ["first", "second"].map((name) => guild.createMember(name));
    const elsewhere = await stage.server();
    const firstElsewhere = elsewhere.guild.createMember("first", { sameUserAs: first });

    await linkWallet(first, channel, wallet);
    expect(await me(firstElsewhere, elsewhere.channel)).toContain("no wallet linked");
    await linkWallet(firstElsewhere, elsewhere.channel, wallet);
    await linkWallet(second, channel, wallet);
    expect(await me(first)).toContain("no wallet linked");
    expect(await me(second)).toContain(wallet.address);
    expect(await me(firstElsewhere, elsewhere.channel)).toContain(wallet.address);
  });
});
