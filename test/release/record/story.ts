import { Contract, ContractFactory, JsonRpcSigner, parseEther, Wallet } from "ethers";
import { ask, nextStep } from "../../support/signing.ts";
import { WALLETS } from "../support/cast.ts";
import { cardsOf, obstruct, postsIn, ROLE, type Server } from "../support/servers.ts";
import { askApi, reachable, type World } from "../support/world.ts";
import { type Release, until } from "./release.ts";

const HOUR = 3600;
/** The story's length on the chain, whose last block is thus mined at about the time that Gavel stops. */
export const STORY_MS = 132 * HOUR * 1000;

const { alice, bob, carol, dave, frank } = WALLETS;
const RELAYER = new Wallet(`0x${"5e".repeat(32)}`);
const RULES = { voting: { delay: "1 hour", period: "3 days", quorum: 30 }, timelock: { delay: "1 day" } };

const pay = (ether: string) => [{ to: `0x${"7a".repeat(20)}`, value: parseEther(ether) }];
const says = (server: Server, text: string) =>
  until(`"${text}"`, () => postsIn(server).some((post) => post.text.includes(text)));
const cardSays = (server: Server, title: string, text: string) =>
  until(`"${text}" on "${title}"`, () => cardsOf(server, title)[0]?.text.includes(text));
const hasDm = (member) => until(`a DM to ${member.name}`, () => member.dm().messages().length > 0);

/** A token DAO, a staking DAO that has a relayer, and a fork that Gavel understands only in part. */
async function deploy({ load, chain, node }: Release) {
  const { deployLocalDao } = await load("sandbox/local-dao.ts");
  const allocations = [alice, bob, carol].map(({ address }, at) => ({ address, amount: `${4000 - at * 1000}` }));
  const orchard = await deployLocalDao(chain.url, {
    ...RULES,
    name: "Orchard",
    membership: { kind: "token", symbol: "SEED", allocations, claim: { amount: "100" } },
    voting: { ...RULES.voting, threshold: "500" },
  });
  const membership = { kind: "stake", symbol: "VOTE", withdrawalDelay: "1 day" };
  const vault = await deployLocalDao(chain.url, { ...RULES, name: "Vault", membership }, "1");

  const as = ({ address }) => new JsonRpcSigner(node, address);
  const value = parseEther("5");
  for (const wallet of [alice, bob, carol]) {
    await new Contract(vault.token, ["function stake(uint256) payable"], as(wallet)).stake(value, { value });
  }
  await new Contract(orchard.token, ["function transfer(address,uint256)"], as(alice)).transfer(
    orchard.timelock,
    value,
  );
  await as(alice).sendTransaction({ to: RELAYER.address, value });

  const { abi, bytecode } = await (await load("test/support/governors/artifacts.ts")).compiled("QuorumByIdGovernor");
  const fork = await new ContractFactory(abi, bytecode, as(alice)).deploy(orchard.token);
  return { orchard, vault, fork };
}

async function openServer({ discord }: Release, name: string, governor: string, people: string[], type = "text") {
  const guild = discord.createGuild({ name });
  const members = ["mod", ...people].map((one) => [one, guild.createMember(one, { moderator: one === "mod" })]);
  const channel = guild.createChannel("proposals", { type });
  const server: Server = {
    guild,
    channel,
    role: guild.createRole(ROLE, { mentionable: true }),
    members: Object.fromEntries(members),
  };
  await server.members.mod.command(channel, "dao add", { governor, channel });
  return server;
}

/** What a member's page and wallet do with a link. */
function pagesOf({ url, node }: Release) {
  async function begin(link: string, { address: account }, more = {}) {
    const step = await nextStep(reachable(link, url), account, more);
    if (!step.ticket) throw new Error(step.refusal ?? step.message);
    return { link, account, step };
  }

  async function take(step, wallet) {
    if (step.kind === "message") return { signature: await wallet.signMessage(step.message) };
    if (step.kind === "transaction") {
      const { to, data, value } = step;
      return { hash: await node.send("eth_sendTransaction", [{ from: wallet.address, to, data, value }]) };
    }
    const { EIP712Domain, ...types } = step.typedData.types;
    return { signature: await wallet.signTypedData(step.typedData.domain, types, step.typedData.message) };
  }

  async function finish(link: string, wallet) {
    const { account, step } = await begin(link, wallet);
    const attempt = { account, ticket: step.ticket, ...(await take(step, wallet)) };
    const outcome = await until("a link's outcome", async () => {
      const progress = await ask(reachable(link, url), "progress", attempt);
      return progress.state !== "waiting" && progress;
    });
    return { link, attempt, outcome };
  }
  return { begin, take, finish };
}

/** Uses every feature that stores something, and leaves work of each kind unfinished. */
export async function tellStory(release: Release) {
  const { node, discord, rpc } = release;
  const { reachTime } = await release.load("sandbox/local-chain.ts");
  const { begin, take, finish } = pagesOf(release);
  const { orchard, vault, fork } = await deploy(release);
  const settings = {
    RELAYER_PRIVATE_KEY: RELAYER.privateKey,
    RELAY_DAOS: vault.governor,
    AUTO_EXECUTE_DAOS: vault.governor,
  };
  await orchard.cancel(await orchard.propose(alice.address, "# An early idea"), alice.address);
  await release.start(settings);

  const main = await openServer(release, "Orchard", orchard.governor, Object.keys(WALLETS));
  const forum = await openServer(release, "Vault", vault.governor, ["alice", "bob", "carol"], "forum");
  const stuck = await openServer(release, "Fork", await fork.getAddress(), ["alice"]);
  const departed = await openServer(release, "Departed", orchard.governor, []);
  const run = (server: Server, name: string, command: string, options = {}) =>
    server.members[name].command(server.channel, command, options);
  const linkFor = async (...args: Parameters<typeof run>) => {
    const { link, text } = await run(...args);
    if (!link) throw new Error(text);
    return link;
  };

  departed.guild.removeBot();
  await run(main, "mod", "dao settings", { role: main.role, min_weight: "10", quorum: false });
  await run(main, "mod", "roles add", { role: main.role, requires: "holding", minimum: "1000" });
  await run(main, "mod", "treasury", { list: orchard.token });
  for (const name of ["alice", "bob", "carol", "dave"]) await finish(await linkFor(main, name, "link"), WALLETS[name]);
  await run(stuck, "mod", "roles add", { role: stuck.role, requires: "linked" });
  obstruct(stuck);
  await finish(await linkFor(stuck, "alice", "link"), alice);

  // The first round of proposals has closed by the end.
  const saplings = await orchard.propose(alice.address, "# Buy saplings\nApples and pears.", pay("2.5"));
  const statue = await orchard.propose(carol.address, "# Raise a statue\nIn gold.", pay("30"));
  const hives = await orchard.propose(bob.address, "# Rent beehives", pay("1.2"));
  const ladder = await orchard.propose(bob.address, "# Buy a ladder", pay("0.1"));
  const fence = await orchard.propose(bob.address, "# Mend the fence", pay("0.4"));
  const splurge = await vault.propose(alice.address, "# Spend too much", pay("3"));
  await cardSays(forum, "Spend too much", "");
  await vault.openVoting(splurge);
  await cardSays(forum, "Spend too much", "Voting open\n");
  for (const proposal of [saplings, hives, ladder, fence]) await orchard.vote(proposal, alice.address, "for");
  await orchard.vote(statue, bob.address, "against", "That is more than we have.");
  await says(main, "more than we have");

  const ballot = { proposal: "Spend too much", choice: "for" };
  const ended: World["ended"] = { "a free vote": await finish(await linkFor(forum, "alice", "vote", ballot), alice) };
  await hasDm(forum.members.alice);
  await vault.closeVoting(splurge);
  await cardSays(forum, "Spend too much", "Queued");
  for (const proposal of [saplings, hives, ladder]) await orchard.queue(proposal);
  const press = await orchard.propose(bob.address, "# Build a cider press\nA third goes unused.", pay("1.5"));
  await orchard.openVoting(press);
  await cardSays(main, "cider press", "Voting open\n");
  const reasoned = { proposal: "cider press", choice: "for", reason: "It pays for itself." };
  ended["a vote"] = await finish(await linkFor(main, "alice", "vote", reasoned), alice);
  await hasDm(main.members.alice);
  await run(main, "mod", "announce", { proposal: "cider press", note: "Please read this one.", role: main.role });
  await says(main, "Please read this one.");
  await run(main, "bob", "remind");
  await run(main, "dave", "remind", { turn: "off" });

  // The second round is open at the end: the press is in its last day, and the pond has just begun.
  await reachTime(node, Math.floor(Date.now() / 1000) - 2 * HOUR);
  await orchard.execute(saplings);
  await hasDm(main.members.bob);
  const token = new Contract(orchard.token, ["function approve(address,uint256)"]).interface;
  const approval = { to: orchard.token, data: token.encodeFunctionData("approve", [bob.address, 2n ** 256n - 1n]) };
  const pond = await orchard.propose(carol.address, "# Dig a pond", [approval, ...pay("100")]);
  await vault.propose(bob.address, "# Fix the roof", pay("0.5"));
  const hinges = await vault.propose(bob.address, "# Oil the hinges");
  await vault.openVoting(hinges);
  await orchard.vote(pond, alice.address, "abstain", "I cannot swim.");
  await fork.propose([alice.address], [0], ["0x"], "# Wait for the channel");
  await cardSays(forum, "Oil the hinges", "Voting open\n");

  // Another of Bob's ballots uses up his nonce just before the relayer's last check, so the relayer drops this one.
  const ballotOn = (proposal: string) => linkFor(forum, "bob", "vote", { proposal, choice: "for" });
  const { signature } = await take((await begin(await ballotOn("Oil the hinges"), bob)).step, bob);
  rpc.faults.intercept = async ({ method, params }) => {
    if (method !== "eth_getTransactionCount" || params[1] !== "pending") return;
    rpc.faults = {};
    await vault.contract
      .connect(new JsonRpcSigner(node, bob.address))
      .castVoteBySig(hinges.id, 1, bob.address, signature);
  };
  ended["a free vote that was dropped"] = await finish(await ballotOn("Fix the roof"), bob);
  await reachTime(node, Math.floor(Date.now() / 1000));
  await release.settle();

  // Discord takes a card and a DM, but Gavel never learns that it did.
  const unsure = [main.channel, main.members.carol.dm()].map(({ id }) => `/channels/${id}/messages`);
  discord.inject({ kind: "error-after", rate: 1, when: ({ path }) => unsure.includes(path) });
  await orchard.propose(alice.address, "# Paint the shed", pay("0.2"));
  await run(main, "carol", "remind");
  await cardSays(main, "Paint the shed", "");
  await hasDm(main.members.carol);

  const draft = async (name: string, kind: string, title: string, options = {}) =>
    main.members[name].submit(await run(main, name, `propose ${kind}`, options), { title, text: "It is worth it." });
  await draft("dave", "signal", "Hold a harvest fair");
  await run(main, "erin", "proposals");
  const voteLink = `/daos/31337:${orchard.governor}/proposals/${pond.id}/vote-link`;
  const links = {
    "sign-in": await linkFor(main, "erin", "link"),
    vote: await linkFor(main, "bob", "vote", { proposal: "cider press", choice: "against", reason: "Too dear." }),
    "vote from the API": (await askApi(release.url, voteLink, { choice: "for" })).answer.url,
    "free vote": await linkFor(forum, "carol", "vote", { proposal: "Fix the roof", choice: "for" }),
    execute: await linkFor(main, "bob", "execute", { proposal: "beehives" }),
    cancel: await linkFor(main, "alice", "cancel", { proposal: "Paint the shed" }),
    propose: (await draft("bob", "transfer", "Pay the pruner", { to: frank.address, amount: "0.3" })).link,
    join: await linkFor(main, "dave", "join"),
    delegate: await linkFor(main, "carol", "delegate", { to: dave.address }),
    stake: await linkFor(forum, "bob", "stake", { amount: "2" }),
    unstake: await linkFor(forum, "alice", "unstake", { amount: "1" }),
  };
  const begun = {
    "sign-in": await begin(await linkFor(main, "frank", "link"), frank),
    vote: await begin(await linkFor(main, "carol", "vote", { proposal: "cider press", choice: "abstain" }), carol),
  };
  const { modal, channelId } = await run(main, "alice", "propose signal");
  await release.settle();
  return { servers: { main, forum, stuck, departed }, settings, links, begun, ended, form: { modal, channelId } };
}
