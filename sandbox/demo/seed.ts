import { Contract, getAddress, id as hashText, parseEther } from "ethers";
import type { BasicChoice } from "../../governance/ballots/basic.ts";
import { deployLocalDao, type LocalCall, type LocalDao, type LocalProposal, sendAs } from "../local-dao.ts";
import { CAST } from "./cast.ts";
import { type DemoKind, demoDaoFile } from "./dao-files.ts";
import { grantCalls } from "./grant.ts";
import { openMarket } from "./market.ts";

/** The seeded story takes a little under this long, so a chain that starts this far back ends up in the present. */
export const STORY_MS = 10.25 * 86_400_000;

type Votes = Record<string, BasicChoice | [BasicChoice, reason: string]>;

function addressOf(name: string): string {
  const member = CAST.find((one) => one.name === name);
  if (!member) throw new TypeError(`The demo has no member named ${name}.`);
  return member.wallet.address;
}

function pay(payee: string, ether: string): LocalCall[] {
  return [{ to: `0x${hashText(payee).slice(-40)}`, value: parseEther(ether) }];
}

async function stakeShares({ node, token }: LocalDao): Promise<void> {
  const stake = new Contract(token, ["function stake(uint256) payable"]);
  for (const { wallet, shares } of CAST.filter((member) => member.shares > 0)) {
    const value = parseEther(`${shares}`);
    await sendAs(node, wallet.address, stake, "stake", value, { value });
  }
}

/** Deploys the demo's DAO and gives it proposals that are executed, defeated, passed, queued and open. */
export async function seedDao(url: string, kind: DemoKind): Promise<LocalDao> {
  const dao = await deployLocalDao(url, demoDaoFile(kind), "50");
  if (kind === "stake") await stakeShares(dao);

  async function putToVote(proposer: string, text: string, calls: LocalCall[], votes: Votes): Promise<LocalProposal> {
    const proposal = await dao.propose(addressOf(proposer), text, calls);
    await dao.openVoting(proposal);
    for (const [name, vote] of Object.entries(votes)) {
      const [choice, reason] = typeof vote === "string" ? [vote, ""] : vote;
      await dao.vote(proposal, addressOf(name), choice, reason);
    }
    return proposal;
  }

  const saplings = await putToVote(
    "Alice",
    "# Buy 200 saplings\nThe nursery holds its price until spring. This pays for 200 apple and pear saplings, delivered. Carol tends them for a year, for a grant of 1.2 ETH.",
    [...pay("nursery", "2.5"), ...(await grantCalls(dao, addressOf("Carol"), "1.2"))],
    { Alice: "for", Bob: ["for", "The east field is ready for them."], Carol: "for" },
  );
  await dao.closeVoting(saplings);
  await dao.queue(saplings);
  await dao.reachEta(saplings);
  await dao.execute(saplings);

  const statue = await putToVote(
    "Carol",
    "# Commission a golden apple\nA statue for the gate, two metres tall.",
    pay("sculptor", "30"),
    { Alice: ["against", "That is most of the treasury."], Bob: "against", Carol: "for" },
  );
  await dao.closeVoting(statue);

  const { collection, buyFirst } = await openMarket(dao, addressOf("Carol"));
  await putToVote(
    "Alice",
    "# Buy a painting for the barn\nCarol sells three views of the orchard as NFTs. This buys the first for 0.8 ETH, to hang above the barn's door.\n" +
      `## Try it yourself\nUse /propose buy-nft with the id 2 or 3 and the nft ${getAddress(collection)}`,
    [buyFirst],
    { Alice: "for", Bob: "for", Carol: ["abstain", "I am the seller."] },
  );

  const bees = await putToVote(
    "Bob",
    "# Rent six beehives\nPollination doubled the crop in the trial row. This rents six hives for the season.",
    pay("beekeeper", "1.2"),
    { Alice: "for", Bob: "for", Moderator: "abstain" },
  );
  await dao.closeVoting(bees);
  await dao.queue(bees);

  await putToVote(
    "Bob",
    "# Build a community cider press\n## Summary\nA third of last year's harvest went unused. A shared press turns it " +
      "into juice and cider that members can sell.\n## Budget\n- Press and mill: 2.5 ETH\n- Bottles and labels: 0.75 ETH",
    pay("workshop", "3.25"),
    { Bob: ["for", "It pays for itself in two seasons."], Moderator: "against" },
  );
  return dao;
}
