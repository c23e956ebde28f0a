import { id, parseEther, toQuantity, Wallet } from "ethers";
import { expect, vi } from "vitest";
import { deployLocalDao } from "../../sandbox/local-dao.ts";
import { cardSaying } from "./channel.ts";
import { testNode } from "./governors/node.ts";
import { postJson } from "./post-json.ts";
import { RELAYER, signStep } from "./relay.ts";
import { nextStep } from "./signing.ts";

/** Each link has an allowance of its own, which a whole crowd would use up. */
const VOTERS_PER_LINK = 50;

/** One of our DAOs, whose members have 10 GOV each and no ETH, and the settings that relay for it. */
export async function deployCrowd({ chain }, size) {
  const voters = Array.from({ length: size }, (_, at) => new Wallet(id(`voter ${at}`)));
  const proposer = new Wallet(id("proposer")).address;
  const allocations = [proposer, ...voters.map(({ address }) => address)].map((address) => ({ address, amount: "10" }));
  const dao = await deployLocalDao(chain.url, {
    name: "Crowd",
    membership: { kind: "token", symbol: "GOV", allocations },
  });
  const node = testNode(chain.url);
  await node.rpc("hardhat_impersonateAccount", proposer);
  for (const each of [proposer, RELAYER.address])
    await node.rpc("hardhat_setBalance", each, toQuantity(parseEther("1")));

  /** Opens a proposal, and has that many members sign a ballot for it. */
  async function signAll({ channel, member }, title, count = size) {
    const proposal = await dao.propose(proposer, title);
    await dao.openVoting(proposal);
    const card = await cardSaying(channel, title, "Voting open\n");
    const links = [];
    while (links.length * VOTERS_PER_LINK < count) links.push((await member.click(card, "For")).link);
    // One member's step, nonce included, serves as the pattern for all, which saves most of the test's time.
    const { typedData, ticket } = await nextStep(links[0], voters[0].address);
    const attempts = [];
    for (const voter of voters.slice(0, count)) {
      const message = { ...typedData.message, voter: voter.address };
      const signature = await signStep(voter, { typedData: { ...typedData, message } });
      attempts.push({ account: voter.address, ticket, signature });
    }
    const counted = async () => {
      const votes = await dao.contract.queryFilter("VoteCast");
      return votes.filter(({ args }) => args.proposalId === proposal.id).map(({ args }) => args.voter);
    };
    return { linkOf: (at) => links[at % links.length], attempts, counted };
  }

  const settings = { RELAYER_PRIVATE_KEY: RELAYER.privateKey, RELAY_DAOS: dao.governor, LOG_LEVEL: "info" };
  return { governor: dao.governor, node, voters, settings, signAll };
}

/** Hands every ballot in at once, and asks again as a page does, even while Gavel is away. `linkOf` picks the server. */
export async function handInAll(attempts, linkOf) {
  const outcomes = attempts.map(() => ({ state: "waiting" }));
  const waiting = () => [...outcomes.keys()].filter((at) => outcomes[at].state === "waiting");
  async function hasEnded(at) {
    const answer = await postJson(`${linkOf(at)}/progress`, attempts[at]).catch(() => ({}));
    if (answer.state) outcomes[at] = answer;
    return outcomes[at].state !== "waiting";
  }
  async function round() {
    await Promise.all(waiting().map(hasEnded));
    // One page keeps watch for all between rounds, since each round is as dear as dozens of votes.
    const last = waiting().at(-1);
    if (last !== undefined) await vi.waitUntil(() => hasEnded(last), { interval: 200, timeout: 240_000 });
    return waiting().length;
  }
  await expect.poll(round, { interval: 200, timeout: 240_000 }).toBe(0);
  return outcomes;
}
