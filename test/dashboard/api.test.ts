import { Ajv2020 } from "ajv/dist/2020.js";
import { formatEther, getAddress } from "ethers";
import { afterAll, beforeAll, describe, expect, it, vi } from "vitest";
import { PER_MINUTE } from "../../web/server/limits.ts";
import { cardSaying } from "../support/channel.ts";
import { deployGovernor, TREASURY_WEI, walletOf } from "../support/governors.ts";
import { linkWallet } from "../support/signing.ts";
import { startStage } from "../support/stage.ts";

const inDecimals = (tally) => Object.fromEntries(Object.entries(tally).map(([choice, votes]) => [choice, `${votes}`]));

const FORMULA = '=HYPERLINK("https://evil.example","x");@SUM(1)\n+1';
let stage, dao, bravo, server, root, decided, open, counted, alice, bob, carol;

async function call(path, body, headers = {}, version = "v1") {
  const posted = body && { method: "POST", body: typeof body === "string" ? body : JSON.stringify(body) };
  return fetch(`${stage.url}/api/${version}${path}`, {
    ...posted,
    headers: { "content-type": "application/json", ...headers },
  });
}
const json = async (path, body, version) => (await call(path, body, {}, version)).json();
const at = (proposal) => `${root}/proposals/${proposal.id}`;
const sendAs = ({ from, to, data, value }) => dao.node.send(from, { to, data, value: BigInt(value) });

async function settled(path) {
  await expect.poll(async () => (await json(path)).loading, { interval: 250 }).toBe(false);
  return json(path);
}

async function everyPage(path) {
  const items = [];
  for (let cursor = ""; cursor !== null; ) {
    const page = await json(`${path}&limit=1&cursor=${cursor}`);
    items.push(...page.items);
    cursor = page.nextCursor;
  }
  return items;
}

beforeAll(async () => {
  stage = await startStage();
  bravo = await deployGovernor(stage.chain.url, "bravo");
  counted = await bravo.propose();
  await bravo.openVoting(counted);
  await bravo.vote(counted, bravo.voters[1], "against");

  dao = await deployGovernor(stage.chain.url, "oz4");
  [alice, bob, carol] = dao.voters;
  root = `/daos/31337:${dao.address}`;
  decided = await dao.propose({ description: "# Decided" });
  await dao.openVoting(decided);
  await dao.vote(decided, bob, "against", FORMULA);
  await dao.vote(decided, alice, "for");
  await dao.vote(decided, carol, "abstain", "Plain words");
  await dao.closeVoting(decided);
  open = await dao.propose({ description: "# Still open", from: bob });
  await dao.openVoting(open);

  server = await stage.server(dao.address, { name: "Secret Society" });
  await stage.server(bravo.address);
  await linkWallet(server.member, server.channel, walletOf(alice));
  const states = async () => (await json("/daos")).items.map(({ sync }) => sync.state);
  await vi.waitUntil(async () => `${await states()}` === "synced,synced", { timeout: 60_000, interval: 250 });
});
afterAll(() => stage.close());

describe("reading", () => {
  it("gives each contract's own tally", async () => {
    for (const [governor, proposal] of [
      [dao, decided],
      [bravo, counted],
    ]) {
      const tally = inDecimals(await governor.tally(proposal));
      const answer = await json(`/daos/${governor.address}/proposals/${proposal.id}`);
      expect(answer).toMatchObject({ id: `${proposal.id}`, tally, quorum: `${governor.quorum}` });
      expect(answer.tallyOverTime.at(-1)).toMatchObject(tally);
    }
  });

  it("gives the treasury, voting power and statistics that the contracts have", async () => {
    expect((await settled(`${root}/treasury`)).holdings[0].amount).toBe(`${TREASURY_WEI}`);
    const { items } = await settled(`${root}/delegates`);
    expect(items.map(({ address, power }) => [address, BigInt(power)])).toEqual(
      dao.voters.map((voter, index) => [voter, dao.weights[index]]),
    );
    const [supply] = await dao.contracts.token.read("totalSupply");
    expect(await settled(`${root}/stats`)).toMatchObject({ passRate: 1, votes: 3, supply: `${supply}` });
    const { daos } = await settled(`/users/${getAddress(bob)}`);
    expect(daos[0]).toMatchObject({ power: `${dao.weights[1]}`, votesCast: 1, proposalsMade: 1, participation: 0.5 });
  });

  it("finds a DAO and a proposal however they are written", async () => {
    const checksummed = getAddress(dao.address);
    for (const name of [checksummed, `31337:${dao.address.toUpperCase()}`, `31337%3A${checksummed}/`]) {
      expect(await json(`/daos/${name}`)).toMatchObject({ address: dao.address, proposalCount: 2, voteCount: 3 });
    }
    expect((await json(`${root}/proposals/0x${open.id.toString(16)}`)).title).toBe("Still open");
  });

  it("walks each list by its cursor, with nothing missed or repeated", async () => {
    const of = async (path, field) => (await everyPage(path)).map((item) => item[field]);
    expect(await of("/daos?", "address")).toEqual([dao.address, bravo.address]);
    expect(await of(`${root}/proposals?`, "title")).toEqual(["Still open", "Decided"]);
    expect(await of(`${root}/proposals?state=Passed,queued`, "title")).toEqual(["Decided"]);
    expect(await of(`${root}/proposals?proposer=${getAddress(bob)}`, "title")).toEqual(["Still open"]);
    expect(await of(`${at(decided)}/votes?`, "voter")).toEqual([carol, alice, bob]);
    expect(await of(`${at(decided)}/votes?order=largest`, "voter")).toEqual([alice, bob, carol]);
    expect(await of(`${at(decided)}/votes?order=oldest&withReason=true`, "reason")).toEqual([FORMULA, "Plain words"]);
    expect(await of(`${root}/users/${bob}/votes?`, "choice")).toEqual(["against"]);
    expect(await of(`${root}/delegates?`, "address")).toEqual([alice, bob, carol]);
  });

  it("keeps a formula in the CSV as text", async () => {
    const response = await call(`${at(decided)}/votes.csv`);
    const file = await response.text();
    expect(response.headers.get("content-disposition")).toMatch(/^attachment; filename="votes-\w+\.csv"$/);
    expect(file.split("\r\n")).toHaveLength(5);
    expect(file).toContain(
      `${bob},against,${dao.weights[1]},"'=HYPERLINK(""https://evil.example"",""x"");'@SUM(1)\n'+1",`,
    );
    expect(await (await call(`${at(decided)}/votes?format=csv`)).text()).toBe(file);
    expect(await (await call(`${at(decided)}/votes`, null, { accept: "text/csv" })).text()).toBe(file);
  });
});

describe("version 2", () => {
  const v2 = (path, body) => json(path, body, "v2");
  const whole = (amount) => formatEther(amount).replace(/\.0$/, "");

  it("gives a ballot with the contract's tally, in whole units and in order", async () => {
    const tally = await dao.tally(decided);
    const options = ["For", "Against", "Abstain"].map((label) => ({
      id: label.toLowerCase(),
      label,
      score: whole(tally[label.toLowerCase()]),
    }));
    const answer = await v2(at(decided));
    expect(answer).toMatchObject({
      id: `${decided.id}`,
      title: "Decided",
      voteCount: 3,
      quorum: whole(dao.quorum),
      ballot: { type: "basic", options },
    });
    expect(answer.tallyOverTime.at(-1).scores).toEqual(options.map(({ score }) => score));
    expect((await v2(`${at(decided)}/votes?choice=against`)).items).toMatchObject([
      { voter: bob, label: "Against", weight: whole(dao.weights[1]) },
    ]);
    expect((await v2(`${root}/treasury`)).holdings[0].amount).toBe(whole(TREASURY_WEI));
  });

  it("takes a choice by id, label or number from 1, and never as a governor's support", async () => {
    const dataFor = async (choice) => (await v2(`${at(open)}/vote`, { choice })).data;
    const { data } = await json(`${at(open)}/vote`, { choice: "against" });
    expect(await Promise.all(["against", " AGAINST", 2, "2"].map(dataFor))).toEqual(Array(4).fill(data));
    expect((await v2(`${at(open)}/vote`, { choice: 0 })).error.code).toBe("refused");
    expect((await v2(`${at(open)}/vote`, { support: 1 })).error.code).toBe("bad_request");
  });
});

it.each(["v1", "v2"])(
  "answers each operation of %s as openapi.json says, and tells nothing of Discord there or on a page",
  async (version) => {
    const spec = await json("/openapi.json", null, version);
    const ajv = new Ajv2020({ strict: false });
    const bodies = {
      prepareProposal: { proposer: alice, title: "Asked" },
      prepareVote: { voter: alice, choice: "for" },
      createVoteLink: { choice: "for" },
      createExecutionLink: {},
      createBallotLink: {},
      createDelegateLink: {},
    };
    const texts = [];
    for (const [template, methods] of Object.entries(spec.paths)) {
      for (const { operationId, responses } of Object.values(methods)) {
        const id = /(Vote|Ballot)(Link)?$|NonVoters/.test(operationId) ? open.id : decided.id;
        const path = template.replace("{dao}", dao.address).replace("{id}", `${id}`).replace("{address}", alice);
        const response = await call(path, bodies[operationId], {}, version);
        const [type] = response.headers.get("content-type").split(";");
        const answer = await (type === "application/json" ? response.json() : response.text());
        const fits = ajv.compile({ ...responses[200].content[type].schema, components: spec.components });
        expect(fits(answer) || [answer, fits.errors], operationId).toBe(true);
        texts.push(JSON.stringify(answer), await (await fetch(stage.url + path)).text());
      }
    }
    const { guild, channel, member, moderator } = server;
    expect(texts).toHaveLength(version === "v1" ? 28 : 40);
    for (const secret of [guild.id, channel.id, member.id, moderator.id, "Secret Society", stage.rpc.url]) {
      expect(texts.join()).not.toContain(secret);
    }
  },
);

describe("an error has one shape, and names its cause", () => {
  it.each([
    [() => "/daos/orchard", null, 404, "not_found", "chain id"],
    [() => `/daos/1:${dao.address}`, null, 404, "not_found", "follows no DAO"],
    [() => `${root}/proposals/7`, null, 404, "not_found", "no such proposal"],
    [() => "/users/0x12", null, 404, "not_found", "40 hex digits"],
    [() => "/elsewhere", null, 404, "not_found", "nothing at this address"],
    [() => `${root}/proposals?cursor=abc`, null, 400, "refused", "cursor"],
    [() => `${root}/delegates?cursor=abc`, null, 400, "refused", "cursor"],
    [() => `${root}/proposals?limit=0`, null, 400, "bad_request", "limit must be"],
    [() => `${root}/proposals?state=won`, null, 400, "bad_request", "one of pending"],
    [() => `${at(open)}/vote`, () => "{", 400, "bad_request", "JSON"],
    [() => `${at(open)}/vote`, () => ({ choice: "maybe" }), 400, "bad_request", "choice must be one of"],
    [() => `${at(open)}/vote`, () => ({ choice: "for", voter: dao.holder }), 400, "refused", "never been delegated"],
    [() => `${at(decided)}/vote`, () => ({ choice: "for" }), 400, "refused", "is closed"],
    [() => `${at(open)}/execute-link`, () => ({}), 400, "refused", "has not passed"],
    [() => `${root}/proposals`, () => ({ proposer: dao.stranger, title: "No" }), 400, "refused", "threshold"],
    [() => `${root}/proposals`, () => ({ proposer: alice, title: "A", action: [] }), 400, "bad_request", "action"],
    [() => `${root}/proposals`, () => ({ description: "a".repeat(140_000) }), 413, "too_large", "128 KB"],
  ])("%#", async (path, body, status, code, words) => {
    const response = await call(path(), body?.());
    const error = { code, message: expect.stringContaining(words) };
    expect([response.status, await response.json()]).toEqual([status, { error }]);
  });
});

it("limits each visitor behind a proxy apart, whatever address the visitor claims", async () => {
  const from = (chain, ending = ".csv") => call(`${at(open)}/votes${ending}`, null, { "x-forwarded-for": chain });
  const burst = Array.from({ length: PER_MINUTE.csv + 1 }, (_, claim) => from(`198.51.100.${claim}, 192.0.2.1`));
  const refused = (await Promise.all(burst)).filter(({ ok }) => !ok);
  expect(refused.map(({ status, headers }) => [status, headers.has("retry-after")])).toEqual([[429, true]]);
  expect((await refused[0].json()).error.code).toBe("rate_limited");
  expect([(await from("192.0.2.2")).status, (await from("192.0.2.1", "")).status]).toEqual([200, 200]);
});

describe("an unsigned transaction", () => {
  const shown = async () => {
    const { tally, tallyOverTime } = await json(at(open));
    return [tally, tallyOverTime.at(-1)];
  };
  async function expectContractsTally() {
    const tally = inDecimals(await dao.tally(open));
    await expect.poll(shown, { interval: 250 }).toMatchObject([tally, tally]);
  }

  it("casts a vote, which the tally and its chart follow through a reorg", async () => {
    await sendAs(await json(`${at(open)}/vote`, { voter: alice, support: 1, reason: "Yes" }));
    expect((await dao.tally(open)).for).toBe(dao.weights[0]);
    await expectContractsTally();

    const before = await dao.node.rpc("evm_snapshot");
    await dao.vote(open, bob, "for");
    await expectContractsTally();
    await dao.node.rpc("evm_revert", before);
    await dao.vote(open, bob, "against");
    await dao.node.mine();
    await expectContractsTally();
  });

  it("makes a proposal, with a warning if it would fail", async () => {
    const actions = [{ target: dao.payee, value: `${TREASURY_WEI + 1n}` }];
    const transaction = await json(`${root}/proposals`, { proposer: carol, title: "Too dear", actions });
    expect(transaction.warnings).toEqual([expect.stringContaining("would fail")]);
    await sendAs(transaction);
    await cardSaying(server.channel, "Too dear");
  });
});

it("is where a card's Read in full leads, and Discord takes that address for the proposal", async () => {
  const { member, channel } = server;
  const { url } = (await cardSaying(channel, "Still open")).buttons.find(({ label }) => label === "Read in full");
  expect(url).toBe((await json(at(open))).url);
  expect(await (await fetch(url)).text()).toMatch(/<meta property="og:title" content="#\w+ Still open">/);
  for (const proposal of [url, `<${url.replace("31337:", "31337%3A")}/?from=chat#votes>`]) {
    expect((await member.command(channel, "proposal", { proposal })).text).toContain("Still open");
  }
  const elsewhere = url.replace(dao.address, bravo.address);
  expect((await member.command(channel, "proposal", { proposal: elsewhere })).text).toContain("No such proposal");
});

it("forgets a DAO that no server follows", async () => {
  const other = await deployGovernor(stage.chain.url, "oz5-nft");
  const { moderator, channel } = await stage.server(other.address);
  expect((await call(`/daos/${other.address}`)).status).toBe(200);
  await moderator.command(channel, "dao remove");
  expect((await call(`/daos/${other.address}`)).status).toBe(404);
});

it("serves no page and no API with DASHBOARD=off, while signing links still work", async () => {
  await stage.stop();
  stage.env.DASHBOARD = "off";
  await stage.start();
  for (const path of ["/", root, at(open), "/api/v1/daos", "/api/v1/openapi.json", `/api/v1${at(open)}/votes.csv`]) {
    expect((await fetch(stage.url + path)).status, path).toBe(404);
  }
  const { member, channel } = server;
  const shown = await member.command(channel, "proposal", { proposal: `${open.id}` });
  expect(shown.buttons.map(({ label }) => label)).toEqual(["For", "Against", "Abstain"]);
  expect((await fetch((await member.click(shown, "For")).link)).status).toBe(200);
});
