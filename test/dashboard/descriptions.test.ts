import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { afterAll, afterEach, beforeAll, describe, expect, it, vi } from "vitest";
import { localAccount } from "../../sandbox/local-chain.ts";
import { deployLocalDao } from "../../sandbox/local-dao.ts";
import { launchBrowser } from "../support/browser.ts";
import { startStage } from "../support/stage.ts";
import { openPhone } from "../support/visit.ts";

const CID = "bafybeigdyrzt5sfp7udm7hu76uh7y26nf3efuylqabf3oclgtqy55fbzdi";
const NOTICE = "too large or too tangled to format";
const alice = localAccount(1);
const asked = [];
const elsewhere = createServer(({ url, headers }, response) => {
  asked.push([url, headers.referer]);
  if (url === "/gone.png") return response.writeHead(404).end();
  response.writeHead(200, { "content-type": "image/png" }).end(readFileSync("web/page/public/icon.png"));
});
let stage, browser, page, mishaps, says, press, expectUsable, dao, site;

const prose = (selector) => page.locator(`.prose ${selector}`);
const payroll = (rows) =>
  `|#|Who|Pay|\n|-|-|-:|\n${Array.from({ length: rows }, (_, at) => `|${at + 1}|**M${at}**|1,200|`).join("\n")}`;

async function read(description) {
  const { id } = await dao.propose(alice.address, description);
  const url = `${stage.url}/daos/31337:${dao.governor}/proposals/${id}`;
  await vi.waitUntil(async () => (await fetch(url)).ok, 30_000);
  await page.goto(url);
  await page.locator(".prose").waitFor();
  return url;
}

beforeAll(async () => {
  await once(elsewhere.listen(0, "127.0.0.1"), "listening");
  site = `http://127.0.0.1:${elsewhere.address().port}`;
  [stage, browser] = await Promise.all([startStage({ IPFS_GATEWAY_URL: `${site}/ipfs/` }), launchBrowser()]);
  const allocations = [{ address: alice.address, amount: "100" }];
  dao = await deployLocalDao(stage.chain.url, {
    name: "Roofers",
    membership: { kind: "token", symbol: "ROOF", allocations },
  });
  await stage.server(dao.governor);
  ({ page, mishaps, says, press, expectUsable } = await openPhone(browser, stage.url));
});

afterEach(() => expect(mishaps.splice(0)).toEqual([]));
afterAll(async () => {
  await Promise.all([browser.close(), stage.close()]);
  elsewhere.close();
});

it("draws a payroll of 1,000 rows as a table", async () => {
  await read(`# Payroll\n\nFor **March**.\n\n${payroll(1000)}`);
  expect([await prose("tr").count(), await prose("strong").count()]).toEqual([1001, 1001]);
  expect(await page.getByText(NOTICE).count()).toBe(0);
});

it.each([
  ["a table that is too long", `|a|\n|-|\n${"|1|\n".repeat(7000)}|end|`, "|1|\n|end|"],
  ["a paragraph that was made to hang the parser", `${"*a ".repeat(3000)}end`, "*a *a end"],
  ["quotes that are nested too deep", `${"> ".repeat(500)}end`, "> > end"],
])("says so of %s, and formats what stands around it", async (name, part, ending) => {
  await read(`# Past a limit: ${name}\n\n**Before**\n\n${part}\n\n**After**`);
  expect(await prose("strong").allTextContents()).toEqual(["Before", "After"]);
  expect(await page.getByText(NOTICE).count()).toBe(1);
  expect((await prose(".unformatted").textContent()).slice(-ending.length)).toBe(ending);
});

describe("a text with oddities", () => {
  const TEXT = `# Oddities

99. Slates
100. Nails

مرحبا بالعالم، هذا اقتراح.

See \u202e[our vote](https://evil.example/a) at moc.doog, or &#x202e;[this](https://evil.example/b) one.

Z${"\u0301\u200d\u030a".repeat(100)}algo

> As [the plan][p] says.
>
> [p]: https://plans.example/roof

[p]: https://later.example`;

  beforeAll(() => read(TEXT));

  it("has room for each digit of a list's numbers", async () => {
    const { room, needed } = await prose("ol").evaluate((list) => {
      const pen = document.createElement("canvas").getContext("2d");
      pen.font = getComputedStyle(list).font || `16px ${getComputedStyle(list).fontFamily}`;
      return { room: Number.parseFloat(getComputedStyle(list).paddingLeft), needed: pen.measureText("100. ").width };
    });
    expect(needed).toBeGreaterThan(24);
    expect(room).toBeGreaterThanOrEqual(needed);
  });

  it("sets Arabic from the right, and its neighbours from the left", async () => {
    const directions = await prose("> p").evaluateAll((all) => all.map((each) => getComputedStyle(each).direction));
    expect(directions).toEqual(["rtl", "ltr", "ltr"]);
  });

  it("keeps each host straight after its link's words", async () => {
    expect(await prose("> p").nth(1).textContent()).toBe(
      "See our vote (evil.example) at moc.doog, or this (evil.example) one.",
    );
  });

  it("cuts a pile of accents down to what a script could need", async () => {
    expect((await prose("> p").nth(2).textContent()).match(/\p{M}/gu)).toHaveLength(4);
  });

  it("follows a link that is defined inside a quote", async () => {
    expect(await prose("blockquote a").getAttribute("href")).toBe("https://plans.example/roof");
  });

  it("fits a phone and passes axe", () => expectUsable());
});

it("names the host behind a picture, and shows the words after a fence", async () => {
  const picture = "![https://evil.example/](data:image/png;base64,AAAA)";
  await read(`# Sly\n\n[${picture}](https://evil.example/claim)\n\n\`\`\`also send 500 ETH\n\`\`\``);
  expect(await page.locator(".prose").textContent()).toBe(" (evil.example)also send 500 ETH\n");
});

it("loads an image only when its reader asks, from their own browser, and tells its host nothing else", async () => {
  const images = `![Roof](${site}/roof.png) ![Plan](ipfs://${CID}/plan.png) ![Lost](${site}/gone.png)`;
  const url = await read(`# Pictures\n\n${images} ![Sly](ipfs://${CID}/../../api/v0/id)`);
  const loaded = () =>
    prose("img").evaluateAll((all) => all.filter((image) => image.naturalWidth > 0).map(({ alt }) => alt));
  await expectUsable();
  expect(asked).toEqual([]);

  await press("Roof");
  await expect.poll(loaded).toEqual(["Roof"]);
  expect(asked).toEqual([["/roof.png", undefined]]);
  await press("Load 2 images");
  await expect.poll(loaded).toEqual(["Roof", "Plan"]);
  await says("it did not load");
  const paths = ["/gone.png", `/ipfs/${CID}/plan.png`, "/roof.png"];
  expect(asked.map(([path]) => path).sort()).toEqual(paths);
  expect(mishaps.splice(0).sort()).toEqual(paths.map((path) => site + path));

  await page.goto("about:blank");
  await page.goto(url);
  await says("Load 3 images");
});

it("gives a chat app a preview of a proposal with no script run", async () => {
  const url = await read("# Buy a ladder\n\nThe old one is **two** rungs short.");
  const proposal = { id: BigInt(url.split("/").at(-1)) };
  await dao.openVoting(proposal);
  await dao.vote(proposal, alice.address, "for");
  await says("100 ROOF · 100%");
  const html = await (await fetch(url)).text();
  const tag = (name) => new RegExp(`<meta property="og:${name}" content="([^"]*)"`).exec(html)?.[1];
  expect(tag("title")).toMatch(/^#\d+ Buy a ladder$/);
  expect(tag("description")).toMatch(
    /^Roofers · Voting [\w ]+ · 1 vote so far, For 100% · The old one is two rungs short\.$/,
  );
  expect(tag("url")).toBe(page.url());
  expect((await fetch(tag("image"))).headers.get("content-type")).toBe("image/png");
});
