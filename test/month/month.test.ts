import { buffer } from "node:stream/consumers";
import { getAddress, parseEther } from "ethers";
import { afterAll, beforeAll, expect, it } from "vitest";
import { accessibilityViolations } from "../support/accessibility.ts";
import { launchBrowser } from "../support/browser.ts";
import { cardSaying } from "../support/channel.ts";
import { composerOn, upload } from "../support/composer.ts";
import { ALICE, attachedTo, booksOf, CAROL, DAY, dayOf, openOrchard, openSeaport, rowsOf } from "../support/month.ts";
import { openLink, signOnPage } from "../support/page.ts";
import { preview, someone } from "../support/proposing.ts";
import { linkWallet } from "../support/signing.ts";
import { startStage } from "../support/stage.ts";

let stage, browser;

beforeAll(async () => {
  [stage, browser] = await Promise.all([startStage(), launchBrowser()]);
});
afterAll(() => Promise.all([browser.close(), stage.close()]));

it("does a DAO's month: a long payroll with a setting, a grant and its first claim, a purchase, and the books", async () => {
  const orchard = await openOrchard(stage, "100");
  const { dao, node, channel, member, guild } = orchard;
  const [usdc, dai, art] = [
    await orchard.token("TestERC20USDC", 50_000n * 10n ** 6n),
    await orchard.token("TestERC20", parseEther("80000")),
    await orchard.token("TestERC721"),
  ];
  const seaport = await openSeaport(stage);
  const walletOf = ({ privateKey }) => ({ privateKey, rpcUrl: stage.chain.url });
  const balances = async () => ({
    ETH: await node.balance(dao.timelock),
    [usdc.address]: (await usdc.read("balanceOf", dao.timelock))[0] * 10n ** 12n,
    [dai.address]: (await dai.read("balanceOf", dao.timelock))[0],
    [art.address]: (await art.read("balanceOf", dao.timelock))[0] * 10n ** 18n,
  });

  const today = new Date((await node.head()).timestamp * 1000);
  const [first, next] = [1, 2].map((months) => Date.UTC(today.getUTCFullYear(), today.getUTCMonth() + months) / 1000);
  const opening = await balances();
  await node.reachTime(first);

  // The long proposal, on a phone.
  const assets = [
    ["ETH", "0.123456789012345678"],
    [usdc.address, "1200.50"],
    [dai.address, "333.333333333333333333"],
  ];
  const payees = Array.from({ length: 25 }, (_, at) => ({
    to: someone(),
    token: assets[at % 3][0],
    amount: assets[at % 3][1],
  }));
  const payroll = [
    "Name;Wallet;Token;Amount;Memo",
    ...payees.map(({ to, token, amount }, at) => `Zoë ${at};${to};${token};${amount};Février, n° ${at}`),
  ];
  const text = Array.from(
    { length: 90 },
    (_, at) =>
      `## Part ${at}\n\nThe orchard's **harvest** was counted, weighed and sold, and the work of each picker is paid below.`,
  ).join("\n\n");
  expect(text.length).toBeGreaterThan(9000);

  const { page, press, says } = await openLink(
    browser,
    (await member.command(channel, "propose compose")).link,
    walletOf(ALICE),
  );
  const composer = composerOn(page);
  await upload(page, "Load a Markdown file", "payroll.md", `# Payroll and a shorter vote\n\n${text}`);
  await composer.add("Setting");
  await composer.action(1).getByLabel("Name").selectOption("voting-period");
  await composer.fill(1, { Value: "3 days" });
  await composer.add("Payment");
  await upload(
    composer.action(2),
    "Pay many from a CSV file",
    "payroll.csv",
    Buffer.from(`\ufeff${payroll.join("\r\n")}`, "utf16le"),
  );
  await composer.action(2).getByRole("button", { name: "Move up" }).click();
  await composer.outlook().toMatch(/voting period from 7 days to 3 days.*would succeed.*25 payments/s);
  await press("Review and submit");
  await press("Connect");
  await press("Submit the proposal");
  await says("is submitted as #1");
  const long = await orchard.carry();
  expect(long.text).toContain(`# Payroll and a shorter vote\n\n${text}\n\n## Payments`);
  expect(long.targets.at(-1).toLowerCase()).toBe(dao.governor.toLowerCase());
  expect(await dao.contract.votingPeriod()).toBe(BigInt(3 * DAY));
  expect(await node.balance(payees[24].to)).toBe(123456789012345678n);
  expect((await usdc.read("balanceOf", payees[1].to))[0]).toBe(1_200_500_000n);

  // A gift, which no log shows.
  const gift = await node.send(CAROL.address, { to: dao.timelock, value: parseEther("7") });

  // The grant.
  const terms = {
    to: CAROL.address,
    amount: "12000",
    token: dai.address,
    duration: "12 months",
    cliff: "1 week",
    note: "Keeping the bees",
  };
  await signOnPage(
    browser,
    (await member.command(channel, "propose grant", terms)).link,
    walletOf(ALICE),
    "Deploy",
    "Grants are set up",
  );
  await signOnPage(
    browser,
    (await preview(orchard, "grant", terms, "A year of bees")).link,
    walletOf(ALICE),
    "Submit the proposal",
    "is submitted as #2",
  );
  await cardSaying(channel, "A year of bees", "It vests over 12 months from execution, with a cliff of 7 days");
  await orchard.carry();
  const grantedAt = (await node.head()).timestamp;

  // The purchase.
  await art.send(CAROL.address, "mint", CAROL.address, 7);
  const order = await seaport.list(
    { itemType: 2, token: art.address, identifier: "7" },
    [{ amount: `${parseEther("2")}` }],
    { fees: [{ recipient: someone(), basisPoints: 250 }] },
  );
  const purchase = await preview(
    orchard,
    "buy-nft",
    { market: seaport.address, file: { name: "order.json", data: JSON.stringify(order) } },
    "A painting",
  );
  await signOnPage(browser, purchase.link, walletOf(ALICE), "Submit the proposal", "is submitted as #3");
  await cardSaying(channel, "A painting", "for at most 2 ETH, of which 0.05 ETH is fees");
  await orchard.carry();
  expect((await art.read("ownerOf", 7))[0].toLowerCase()).toBe(dao.timelock.toLowerCase());

  // The first claim.
  await node.reachTime(grantedAt + 8 * DAY);
  const carol = guild.createMember("carol");
  await linkWallet(carol, channel, CAROL);
  await signOnPage(browser, (await carol.command(channel, "claim")).link, walletOf(CAROL), "Claim", "has been paid to");
  const { timestamp: claimedAt } = await node.head();
  const claimed = (parseEther("12000") * BigInt(claimedAt - grantedAt)) / BigInt(365 * DAY);
  expect((await dai.read("balanceOf", CAROL.address))[0]).toBe(claimed);
  expect((await member.command(channel, "treasury")).text).toMatch(
    /Grants\n#2 `0x90F7…b906`: \*\*263\.\d+\*\* of 12,000 TST20 .* vested, 263\.\d+ claimed/,
  );
  expect(claimedAt).toBeLessThan(next);

  // The books, once the next month has brought another gift.
  const closing = await balances();
  await node.reachTime(next + DAY);
  await node.send(CAROL.address, { to: dao.timelock, value: 1n });
  await page.goto(`${stage.url}/daos/${dao.governor}/ledger`);
  await page.getByLabel("From").fill(dayOf(first));
  await page.getByLabel("To", { exact: true }).fill(dayOf(next - 1));
  await press("Show these days");
  await says("29 rows");
  expect(await accessibilityViolations(page)).toEqual([]);
  const [download] = await Promise.all([page.waitForEvent("download"), page.getByText("Download as CSV").click()]);
  const file = await buffer(await download.createReadStream());
  expect([...file.subarray(0, 3)]).toEqual([0xef, 0xbb, 0xbf]);
  const rows = rowsOf(file);

  expect(booksOf(rows)).toEqual(
    Object.fromEntries(
      Object.keys(opening).map((asset) => [
        asset,
        { opening: opening[asset], moved: closing[asset] - opening[asset], closing: closing[asset] },
      ]),
    ),
  );
  expect(rows.filter(({ kind }) => kind === "unlogged" || kind === "notice")).toEqual([]);
  for (const [at, { to, amount }] of payees.entries()) {
    const said = {
      amount: `-${amount.replace(/0$/, "")}`,
      name: `Zoë ${at}`,
      note: `Février, n° ${at}`,
      proposal: "#1",
    };
    expect(rows.filter(({ counterparty }) => counterparty === getAddress(to))).toMatchObject([said]);
  }
  expect(rows.find(({ kind }) => kind === "deposit")).toMatchObject({
    amount: "7",
    counterparty: CAROL.address,
    transaction: gift.transactionHash,
  });
  expect(rows.filter(({ proposal }) => proposal === "#2")).toMatchObject([
    { amount: "-12000", name: `the vesting wallet of ${CAROL.address}`, note: "Keeping the bees" },
  ]);
  expect(rows.filter(({ proposal }) => proposal === "#3")).toMatchObject([
    { amount: "-2" },
    { amount: "1", token_id: "#7" },
  ]);
  const month = dayOf(first).slice(0, 7);
  expect(await attachedTo(await member.command(channel, "treasury", { from: month, to: month }))).toEqual(file);
}, 180_000);
