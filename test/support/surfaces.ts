import { id as hashText, parseEther, toQuantity } from "ethers";
import { expect } from "vitest";
import { localAccount } from "../../sandbox/local-chain.ts";
import { PHONE } from "./browser.ts";
import { cardSaying, cardsIn } from "./channel.ts";
import { launch } from "./membership.ts";
import { lastCreated } from "./proposing.ts";
import { carryOut } from "./signing.ts";

export const [alice, bob] = [1, 2].map((index) => localAccount(index).address);

/** Discord's Markdown as it reads. */
export const plain = ({ text }) => text.replace(/\\(.)|\*\*|`/g, "$1");

/** Each place in which a member of this DAO reads what a proposal does. `proposer` must be able to propose. */
async function surfacesOf(stage, browser, { dao, member, channel }, proposer) {
  const page = await (await browser.newContext({ viewport: PHONE })).newPage();
  const rpc = (method, ...params) => dao.node.send(method, params);

  /** What a page shows with nothing unfolded. It must fit a phone's width. */
  async function read(url) {
    await page.goto(url);
    await page.locator(".effects").first().waitFor();
    await page.locator(".skeleton").first().waitFor({ state: "detached" });
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBeLessThanOrEqual(PHONE.width);
    return page.locator("main").innerText();
  }

  const pageUrl = ({ id }) => `${stage.url}/daos/${dao.governor}/proposals/${id}`;

  /** Of a proposal that can be voted on: its card, /proposal, its page on the dashboard and its signing page. */
  async function shown(proposal) {
    const [card] = cardsIn(channel, proposal.title);
    return {
      card: plain(card),
      command: plain(await member.command(channel, "proposal", { proposal: `${proposal.id}` })),
      dashboard: await read(pageUrl(proposal)),
      signing: await read((await member.click(card, "For")).link),
    };
  }

  /** Previews these actions from a Safe's file. */
  async function preview(title, actions, text = "It is worth it.") {
    const transactions = actions.map(({ target, value, calldata, method }) => ({
      to: target,
      value: `${value}`,
      data: calldata,
      contractMethod: method,
    }));
    const file = { name: "batch.json", data: JSON.stringify({ transactions }) };
    return member.submit(await member.command(channel, "propose call", { file }), { title, text });
  }

  /** Submits a preview, and opens the vote. */
  async function submit(title, { link }) {
    expect(await carryOut(link, proposer, stage.chain.url)).toMatchObject({ state: "confirmed" });
    const [id, , targets, values, , calldatas, , , text] = await lastCreated(rpc, dao.governor, dao.contract.interface);
    const proposal = { id, title, text, args: [targets, values, calldatas, hashText(text)] };
    await dao.openVoting(proposal);
    await cardSaying(channel, title, "Voting open");
    return proposal;
  }

  return {
    page,
    pageUrl,
    read,
    shown,
    preview,
    submit,
    /** Takes actions from their preview to an open vote, and returns what each place said. */
    async propose(title, actions) {
      const reply = await preview(title, actions);
      const before = { preview: plain(reply), submitting: await read(reply.link) };
      const proposal = await submit(title, reply);
      return { proposal, texts: { ...before, ...(await shown(proposal)) } };
    },
  };
}

/** Expects each of the words in each place. */
export function expectEverywhere(texts, ...words) {
  for (const [place, text] of Object.entries(texts)) for (const each of words) expect(text, place).toContain(each);
}

/** A DAO with 47.5 ETH and a quorum of 10%, whose votes stay open while the chain's time is moved about. */
export async function shownDao(stage, browser) {
  const allocations = [
    { address: alice, amount: "600" },
    { address: bob, amount: "400" },
  ];
  const rules = { voting: { delay: "2 minutes", period: "30 days", quorum: 10 }, timelock: { delay: "1 hour" } };
  const orchard = await launch(stage, { kind: "token", symbol: "GOV", cap: "1000000", allocations }, rules);
  const fund = (ether) =>
    orchard.node.send("hardhat_setBalance", [orchard.dao.timelock, toQuantity(parseEther(ether))]);
  await fund("47.5");
  return { ...orchard, ...(await surfacesOf(stage, browser, orchard, alice)), fund };
}
