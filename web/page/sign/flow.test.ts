import { verifyMessage, verifyTypedData, Wallet } from "ethers";
import { describe, expect, it } from "vitest";
import { Refusal } from "../../../governance/refusal.ts";
import {
  BALLOT,
  BASE,
  CONFIRMED,
  ETHEREUM,
  MESSAGE,
  TRANSACTION,
  VIEW,
  WAITING,
} from "../../../test/support/scripted-signing.ts";
import { expectStatus, OTHER_KEY, startSigningPages, submit } from "../../../test/support/signing-page.ts";

const { open } = await startSigningPages();

async function connected(script = {}, quirks = {}) {
  const tab = await open(script, quirks);
  await submit(tab.page, "Connect wallet");
  return tab;
}

describe("steps", () => {
  it("sends an approval, then the step that follows it", async () => {
    const approval = { ...TRANSACTION, label: "Approve", ticket: "approval", data: "0x01", value: "0x0" };
    const { page, link, wallet } = await connected({ next: approval });
    link.progress = ({ ticket }) => {
      link.next = TRANSACTION;
      return ticket === "approval" ? { state: "continue", message: "Approved." } : CONFIRMED;
    };
    await submit(page, "Approve");
    await submit(page, "Vote For");
    await expectStatus(page, CONFIRMED.message);

    const common = { from: wallet.address, to: TRANSACTION.to, chainId: "0x2105" };
    expect(wallet.paramsOf("eth_sendTransaction")).toEqual([
      [{ ...common, data: "0x01", value: "0x0" }],
      [{ ...common, data: TRANSACTION.data, value: TRANSACTION.value }],
    ]);
    expect(link.attempts[1].hash).toHaveLength(66);
    expect(await page.getByText("View the transaction").getAttribute("href")).toBe(CONFIRMED.explorerUrl);
    expect(await page.evaluate(() => Object.keys(localStorage).join())).not.toContain(link.token);
  });

  it("signs a message as UTF-8, and passes on a v of 0 or 1", async () => {
    const { page, link, wallet } = await connected({ next: MESSAGE }, { lowV: true });
    await submit(page, "Sign in");
    await expectStatus(page, "Confirmed");
    expect(link.attempts[0].signature).toMatch(/0[01]$/);
    expect(verifyMessage(MESSAGE.message, link.attempts[0].signature).toLowerCase()).toBe(wallet.address);
  });

  it("offers to pay the gas beside a free vote, and again when that fails", async () => {
    const { page, link, wallet } = await connected({
      next: ({ paid }) => (paid ? TRANSACTION : BALLOT),
      progress: ({ ticket }) => (ticket === "free" ? { state: "failed", message: "The budget is spent." } : CONFIRMED),
    });
    await page.getByText("Pay the gas myself").waitFor();
    await submit(page, BALLOT.label);
    await expectStatus(page, "The budget is spent.");
    const { domain, types, message } = BALLOT.typedData;
    const signer = verifyTypedData(domain, { Ballot: types.Ballot }, message, link.attempts[0].signature);
    expect(signer.toLowerCase()).toBe(wallet.address);

    await page.getByText("Pay the gas myself").click();
    await submit(page, "Vote For");
    await expectStatus(page, "Confirmed");
  });

  it("checks a step again when it is pressed, and sends it only if it still reads the same", async () => {
    const { page, link, wallet } = await connected();
    await page.getByText(link.next.note).waitFor();
    link.next = { ...TRANSACTION, note: "You vote with 5 GOV." };
    await submit(page, "Vote For");
    await expectStatus(page, "This step changed");
    expect(wallet.paramsOf("eth_sendTransaction")).toEqual([]);

    link.next = { ...link.next, ticket: "fresh" };
    await submit(page, "Vote For");
    await expectStatus(page, "Confirmed");
    expect(link.attempts.map(({ ticket }) => ticket)).toEqual(["fresh"]);
  });

  it("explains a refusal, and follows the wallet to another account", async () => {
    const other = new Wallet(OTHER_KEY).address.toLowerCase();
    const { page, link, wallet } = await connected({
      next: ({ account }) => (account === other ? TRANSACTION : new Refusal("You already voted.")),
    });
    await expectStatus(page, "You already voted.");
    expect(await page.locator("button[type=submit]").allTextContents()).toEqual(["Use another account"]);
    await page.getByText("Try again").click();
    await expect.poll(() => link.signers).toHaveLength(2);
    await expectStatus(page, "You already voted.");
    await wallet.setAccount(OTHER_KEY);
    await submit(page, "Vote For");
    await expect.poll(() => link.attempts[0]?.account).toBe(other);
  });

  it("sends nothing when the wallet changed its account without saying so", async () => {
    const { page, wallet } = await connected();
    await page.getByText(TRANSACTION.note).waitFor();
    wallet.configure({ address: `0x${"cd".repeat(20)}` });
    await submit(page, "Vote For");
    await expectStatus(page, "changed its account");
    expect(wallet.paramsOf("eth_sendTransaction")).toEqual([]);
  });

  it("waits when something sent earlier leaves nothing to sign", async () => {
    const { page, link } = await connected({ next: WAITING });
    await expectStatus(page, WAITING.message);
    link.next = CONFIRMED;
    await expectStatus(page, CONFIRMED.message);
  });

  it("explains an open prompt and a declined request, and lets the member go on", async () => {
    const { page, wallet } = await connected({}, { fails: { eth_requestAccounts: { code: -32002, message: "Busy" } } });
    await expectStatus(page, "already has a request open");
    wallet.configure({ fails: {}, declines: ["eth_sendTransaction"] });
    await submit(page, "Connect wallet");
    await submit(page, "Vote For");
    await expectStatus(page, "You declined");
    wallet.configure({ declines: [] });
    await submit(page, "Vote For");
    await expectStatus(page, "Confirmed");
  });
});

it("waits for a hash with no receipt through a lost connection, a fault, a reload and the link's expiry", async () => {
  const { page, link } = await connected({ progress: WAITING });
  await submit(page, "Vote For");
  await expectStatus(page, WAITING.message);
  await page.route("**/progress", (route) => route.abort());
  await expectStatus(page, "keeps trying");
  await page.unrouteAll();
  await page.reload();
  await expectStatus(page, WAITING.message);

  Object.assign(link, { view: new Refusal("This link has expired."), progress: new Error("The RPC is down.") });
  await page.reload();
  await expectStatus(page, "keeps trying");
  link.progress = CONFIRMED;
  await expectStatus(page, CONFIRMED.message);
  expect(link.attempts.at(-1)).toEqual(link.attempts[0]);
});

describe("chains", () => {
  it.each(["plain", "nested"])("adds a chain that the wallet does not know (%s error)", async (unknownChain) => {
    const { page, link, wallet } = await connected({}, { startsOn: 1, unknownChain });
    await page.getByText(TRANSACTION.note).waitFor();
    expect(wallet.paramsOf("wallet_addEthereumChain")).toMatchObject([[{ chainId: "0x2105", rpcUrls: [BASE.rpcUrl] }]]);
    expect(link.signers).toMatchObject([{ account: wallet.address, chainId: BASE.id }]);
  });

  it("says how to add by hand a chain with no public endpoint", async () => {
    const view = { ...VIEW, chains: [{ ...BASE, rpcUrl: null }] };
    const { page, wallet } = await connected({ view }, { startsOn: 1, unknownChain: "plain" });
    await expectStatus(page, "with chain ID 8453, currency ETH");
    expect(wallet.paramsOf("wallet_addEthereumChain")).toEqual([]);
  });

  it("withholds a transaction while the wallet is on another chain", async () => {
    const { page, wallet } = await connected();
    await page.getByText(TRANSACTION.note).waitFor();
    await wallet.setChain(1);
    await submit(page, "Switch to Base");
    await submit(page, "Vote For");
    await expectStatus(page, "Confirmed");
  });

  it.each([
    ["any listed chain without a switch", ETHEREUM.id, 0],
    ["an unlisted chain that the wallet will not leave", 137, 1],
  ])("signs in on %s", async (_, startsOn, switches) => {
    const { page, link, wallet } = await connected(
      { view: { ...VIEW, chains: [BASE, ETHEREUM] }, next: MESSAGE },
      { startsOn, declines: ["wallet_switchEthereumChain"] },
    );
    await submit(page, "Sign in");
    await expectStatus(page, "Confirmed");
    expect([link.signers[0].chainId, wallet.paramsOf("wallet_switchEthereumChain").length]).toEqual([
      startsOn,
      switches,
    ]);
  });
});
