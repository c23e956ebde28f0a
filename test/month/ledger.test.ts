import { parseEther, toQuantity } from "ethers";
import { afterAll, afterEach, beforeAll, expect, it } from "vitest";
import { ALICE, attachedTo, BOB, booksOf, CAROL, DAY, dayOf, openOrchard, rowsOf } from "../support/month.ts";
import { preview, someone } from "../support/proposing.ts";
import { queryOf } from "../support/rows.ts";
import { startStage } from "../support/stage.ts";

let stage, orchard, dao, node, coin, second;

/** Lets the chain's calendar turn to a new day, and returns that. */
async function nextDay() {
  const midnight = (Math.floor((await node.head()).timestamp / DAY) + 1) * DAY;
  await node.reachTime(midnight);
  return dayOf(midnight);
}

const csv = async (query = "", { url } = orchard) =>
  rowsOf(Buffer.from(await (await fetch(`${url}/ledger.csv${query}`)).arrayBuffer()));
const ofKind = (rows, wanted) => rows.filter(({ kind }) => kind === wanted);

beforeAll(async () => {
  stage = await startStage();
  orchard = await openOrchard(stage);
  ({ dao, node } = orchard);
  coin = await orchard.token("TestERC20", parseEther("1000"));
  await orchard.token("TestERC20", 5n);
  const rows = Array.from(
    { length: 51 },
    (_, at) => `${someone()},${at % 2 ? coin.address : "ETH"},0.1,${at === 0 ? "=HYPERLINK(1)" : `Row ${at}`}`,
  );
  await orchard.submit(
    (
      await preview(
        orchard,
        "transfer",
        { file: { name: "pay.csv", data: ["to,token,amount,note", ...rows].join("\n") } },
        "Fifty-one",
      )
    ).link,
  );
  await orchard.carry();
  second = await nextDay();
  await node.send(CAROL.address, { to: dao.timelock, value: parseEther("7") });
  await node.rpc("hardhat_setBalance", dao.timelock, toQuantity((await node.balance(dao.timelock)) + 3n));
  await nextDay();
  await coin.send(BOB.address, "mint", dao.timelock, 1n);
});
afterEach(() => {
  stage.rpc.faults = {};
  // A visitor gets only so many files a minute.
  stage.wait(60_000);
});
afterAll(() => stage.close());

it("has every movement, and names what no log shows", async () => {
  const rows = await csv();
  const [ether, coins] = [await node.balance(dao.timelock), (await coin.read("balanceOf", dao.timelock))[0]];
  expect(booksOf(rows)).toEqual({
    ETH: { opening: 0n, moved: ether, closing: ether },
    [coin.address]: { opening: 0n, moved: coins, closing: coins },
  });
  expect(
    rows
      .filter(({ proposal_title }) => proposal_title === "Fifty-one")
      .map(({ note }) => note)
      .sort(),
  ).toEqual(["'=HYPERLINK(1)", ...Array.from({ length: 50 }, (_, at) => `Row ${at + 1}`)].sort());
  expect(ofKind(rows, "deposit").map(({ amount }) => amount)).toEqual(["10", "7"]);
  expect(ofKind(rows, "unlogged")).toMatchObject([
    { amount: "0.000000000000000003", note: expect.stringMatching(/^Not in the logs: .* in block \d+ /) },
  ]);
  expect(ofKind(rows, "notice")).toMatchObject([{ note: expect.stringContaining("1 unlisted token left out") }]);
  expect(rows.filter(({ block, time_utc }) => block && !time_utc)).toEqual([]);
});

it("gives the same rows by page, newest first", async () => {
  const items = [];
  let cursor = "";
  do {
    const page = await orchard.api(`/ledger?limit=20&cursor=${cursor}`);
    items.push(...page.items);
    cursor = page.nextCursor;
    // Drawn up anew for the next page, as by another process.
    stage.wait(130_000);
  } while (cursor);
  const rows = (await csv()).filter(({ amount }) => amount !== "");
  expect(items.reverse().map(({ amount, counterparty }) => [amount, counterparty ?? ""])).toEqual(
    rows.map(({ amount, counterparty }) => [amount, counterparty.toLowerCase()]),
  );
});

it("narrows to days, both of which count, and opens each period where the last closed", async () => {
  const [before, during] = [
    await csv(`?to=${dayOf(Date.parse(second) / 1000 - 1)}`),
    await csv(`?from=${second}&to=${second}`),
  ];
  expect(booksOf(during).ETH).toEqual({
    opening: parseEther("7.4"),
    moved: parseEther("7") + 3n,
    closing: parseEther("14.4") + 3n,
  });
  expect(booksOf(during)[coin.address]).toEqual({
    opening: parseEther("997.5"),
    moved: 0n,
    closing: parseEther("997.5"),
  });
  expect(booksOf(before).ETH.closing).toBe(parseEther("7.4"));
  expect(booksOf(await csv("?from=2001-01&to=2001-02")).ETH).toEqual({ opening: 0n, moved: 0n, closing: 0n });
});

it.each([
  ["from=02/03/2027", "Write the year first"],
  ["to=2027-02-30", "is not a date"],
  ["from=2027-03&to=2027-02", "from is after to"],
])("refuses %s", async (query, words) => {
  expect((await orchard.api(`/ledger.csv?${query}`)).error.message).toContain(words);
});

it("comes from /treasury as a file, with the tokens and addresses that the server lists", async () => {
  const { moderator, channel } = orchard;
  const [safe, editions] = [someone(), await orchard.token("TestERC1155", 4n, 9n)];
  await node.send(ALICE.address, { to: safe, value: parseEther("2") });
  await moderator.command(channel, "treasury", { add_address: safe });
  const { address } = editions;
  const overview = await moderator.command(channel, "treasury", { list: address });
  await orchard.carry(await dao.propose(ALICE.address, "To our own Safe", [{ to: safe, value: parseEther("1") }]));
  const rows = rowsOf(await attachedTo(await moderator.click(overview, "Whole ledger CSV")));
  const together = (await node.balance(dao.timelock)) + (await node.balance(safe));
  expect(booksOf(rows)).toMatchObject({
    ETH: { opening: 0n, moved: together, closing: together },
    [address]: { moved: parseEther("9"), closing: parseEther("9") },
  });
  expect(rows.filter(({ proposal }) => proposal === "#2")).toEqual([]);
});

it("says so where the node has no past balance, and still adds up over all time", async () => {
  stage.rpc.faults = { keptStates: 3 };
  const young = await openOrchard(stage);
  await node.mine(5);
  const day = await nextDay();
  await node.send(CAROL.address, { to: young.dao.timelock, value: parseEther("7") });
  await node.mine(50);
  await expect.poll(async () => (await young.api("")).sync.progress).toBe(1);

  const rows = await csv(`?from=${day}`, young);
  expect(ofKind(rows, "opening")).toMatchObject([
    { balance: "", note: expect.stringContaining("gave no balance for that time") },
  ]);
  expect(
    ofKind(rows, "notice")
      .map(({ note }) => note)
      .join(),
  ).toContain("not every asset can be reconciled");
  const whole = await csv("", young);
  expect(booksOf(whole).ETH).toEqual({ opening: 0n, moved: parseEther("17"), closing: parseEther("17") });
  expect(ofKind(whole, "unlogged")).toHaveLength(1);
});

it("asks for no archive node when one answer is lost, and has the balance at the next request", async () => {
  const young = await openOrchard(stage);
  await node.mine(500);
  const day = await nextDay();
  await node.send(CAROL.address, { to: young.dao.timelock, value: parseEther("7") });
  const { number } = await node.head();
  await node.mine(500);
  stage.rpc.faults = {
    intercept: ({ method, params }) =>
      method === "eth_getBalance" && Number(params[1]) === number - 2 ? "503" : undefined,
  };
  const { missing, loading } = await young.api(`/ledger?from=${day}`);
  expect([missing.join(), loading]).toEqual([expect.not.stringContaining("archive"), true]);
  stage.rpc.faults = {};
  expect(booksOf(await csv(`?from=${day}`, young)).ETH.opening).toBe(parseEther("10"));
});

it("leaves members their refreshes however often visitors ask, and keeps nothing for a visitor's odd moment", async () => {
  const young = await openOrchard(stage);
  await node.mine(500);
  const day = await nextDay();
  await node.reachTime((await node.head()).timestamp + 7200);
  await node.mine(5);
  for (let year = 2100; year < 2125; year++) expect((await young.api(`/ledger?to=${year}-01`)).books).toHaveLength(1);
  const kept = () =>
    Promise.all(["past_balances", "block_times"].map((table) => queryOf(stage, `select * from ${table}`)));
  const before = await kept();
  expect(booksOf(await csv(`?from=${day} 01:23`, young)).ETH.opening).toBe(parseEther("10"));
  expect(await kept()).toEqual(before);

  await node.send(CAROL.address, { to: young.dao.timelock, value: parseEther("7") });
  expect((await young.member.command(young.channel, "treasury")).text).toContain("**17** ETH");
});

it("gives a short period of a treasury that has too many movements for one file", async () => {
  stage.rpc.faults = { keptStates: 3 };
  const young = await openOrchard(stage);
  const { address } = await young.token("TestERC20", 5n);
  const { number } = await node.head();
  const day = await nextDay();
  await nextDay();
  await node.mine(50);
  await young.moderator.command(young.channel, "treasury", { list: address });
  await queryOf(
    stage,
    `insert into transfers (dao_id, block_number, log_index, item, transaction_hash, token, amount, direction, counterparty)
    with recursive items(item) as (select 1 union all select item + 1 from items where item <= 100000)
    select (select max(id) from daos), ${number}, 99, item, '0x', '${address}', '0', 'in', '0xa' from items`,
  );
  expect((await young.api("/ledger.csv")).error.message).toContain("Give a shorter period");
  expect((await young.api(`/ledger?from=${day}&to=${day}`)).items).toEqual([]);
});

it("gives no empty file for a treasury that could not be read", async () => {
  const unread = await openOrchard(stage);
  stage.rpc.faults = { down: true };
  const response = await fetch(`${unread.url}/ledger.csv`);
  expect([response.status, (await response.json()).error.code]).toEqual([503, "unavailable"]);
});
