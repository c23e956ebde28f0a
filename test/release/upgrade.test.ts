import { readFileSync } from "node:fs";
import { SnowflakeUtil } from "discord.js";
import { Interface } from "ethers";
import { afterAll, beforeAll, beforeEach, describe, expect, it } from "vitest";
import { chainTime, reachTime } from "../../sandbox/local-chain.ts";
import { ENGINE } from "../support/database.ts";
import { filledIn } from "../support/proposing.ts";
import { actFree, outcomeOf } from "../support/relay.ts";
import { ask, carryOut, nextStep } from "../support/signing.ts";
import { WALLETS } from "./support/cast.ts";
import { QUESTIONS } from "./support/questions.ts";
import { resume } from "./support/resume.ts";
import { cardsOf, postsIn, type Server } from "./support/servers.ts";
import { askApi, PINS, pinned, reachable, readWorld } from "./support/world.ts";

const { alice, bob, carol, dave, erin, frank } = WALLETS;
const GOVERNOR = new Interface(["function castVote(uint256, uint8)"]);
const SUPPORT = { against: 0n, for: 1n, abstain: 2n };

const saying = (text: string) => expect.stringContaining(text);
const dmsOf = (member) => member.dm().messages();
const cardSays = (server: Server, title: string, text: string) =>
  expect.poll(() => cardsOf(server, title)[0]?.text).toContain(text);

/** Leaves out when the rules were read, and how much of an address a call's words spell out. */
function comparable(answer: unknown): unknown {
  const shortened = (text: string) => text.replace(/(0x\w{4})\w{32}(\w{4})\b/g, (_, a, b) => `${a}…${b}`.toLowerCase());
  return JSON.parse(JSON.stringify(answer), (key, value) => {
    if (key === "readAt") return typeof value;
    return key === "summary" && value?.text ? { ...value, text: shortened(value.text) } : value;
  });
}

// The tests carry on the story of record/story.ts, in order: first those that only look, then those that act.
describe.each(PINS)("an upgrade from %s", (pin) => {
  const world = readWorld(pin, ENGINE);
  let stage;
  let node;
  let servers: Record<string, Server>;
  let main: Server;

  beforeAll(async () => {
    ({ stage, node, servers } = await resume(pin, world));
    main = servers.main;
  });
  afterAll(() => stage?.close());

  const at = (link: string) => reachable(link, stage.url);
  const finish = (link: string, { address }) => carryOut(at(link), address, stage.chain.url);
  const wasSaved = (server: Server) => {
    const { channel } = Object.values(world.servers).find(({ id }) => id === server.guild.id);
    const ids = [channel, ...channel.threads].flatMap(({ messages }) => messages.map(({ id }) => id));
    return ({ id }) => ids.includes(id);
  };
  const newPostsIn = (server: Server) => postsIn(server).filter((post) => !wasSaved(server)(post));

  /** The member's private reply from the release that has this button. */
  function replyWith(name: string, label: string) {
    const has = ({ ephemeral, buttons }) => ephemeral && buttons.some((button) => button.label === label);
    return main.members[name].sees(main.channel).find(has);
  }

  async function supportOf(link: string, { address }) {
    const step = await nextStep(at(link), address);
    expect(step, step.refusal).toMatchObject({ kind: "transaction" });
    return GOVERNOR.decodeFunctionData("castVote", step.data)[1];
  }

  describe("before anything happens", () => {
    // First, since /roles list has the problem looked into afresh.
    it("knows a member's stored role problem for the one that /roles list has already named", async () => {
      const { members, channel } = servers.stuck;
      const { text } = await members.mod.command(channel, "roles list");
      expect(text.match(/⚠️.*/g)).toEqual([saying("Not being given")]);
    });

    it("answers /api/v1 as the release did", async () => {
      expect(world.answers.length).toBeGreaterThan(0);
      for (const { path, body, status, answer } of world.answers) {
        const today = async () => comparable(await askApi(stage.url, path, body));
        // Gavel says that it is behind or loading until it has had a look at the chain.
        await expect.poll(today, { message: path }).toMatchObject(comparable({ status, answer }));
      }
    });

    it.each(QUESTIONS)("gives the same facts to $name", async ({ name, server, member, command, options, facts }) => {
      const { members, channel } = servers[server];
      const { text } = await members[member].command(channel, command, options);
      for (const fact of facts) expect([world.replies[name], text]).toEqual([saying(fact), saying(fact)]);
    });

    it.each(Object.entries(world.ended))("tells what came of %s", async (_name, { link, attempt, outcome }) => {
      expect(await ask(at(link), "progress", attempt)).toMatchObject(outcome);
    });

    it("finds the card and the DM whose delivery the release was unsure of, and sends nothing again", async () => {
      stage.wait(120_000);
      const asked = ({ id }) => stage.discord.requests.some(({ path }) => path === `/channels/${id}/messages`);
      await expect.poll(() => [main.channel, main.members.carol.dm()].map(asked)).toEqual([true, true]);
      // Stopping finishes the work in hand.
      await stage.stop();
      await stage.start();

      expect(Object.values(servers).flatMap(newPostsIn)).toEqual([]);
      for (const [name, { members }] of Object.entries(world.servers)) {
        for (const saved of members) expect(dmsOf(servers[name].members[saved.name])).toHaveLength(saved.dms.length);
      }
    });
  });

  describe("its buttons", () => {
    const pressed = new Set<string>();
    const kindOf = (customId: string) => customId.replace(/:(\d+|[\w-]{16,}|0x\w+)(?=:|$)/g, "");

    function press(name: string, message, label: string) {
      pressed.add(kindOf(message.buttons.find((button) => button.label === label).custom_id));
      return main.members[name].click(message, label);
    }

    /** A private copy of a card's released buttons, since Gavel may have redrawn the card itself by now. */
    function releasedCard(title: string) {
      const card = world.servers.main.channel.messages.find(({ embeds }) => embeds[0]?.title.includes(title));
      const copy = { ...card, id: SnowflakeUtil.generate().toString(), privateTo: main.members.bob.id };
      main.channel.restore({ messages: [copy], threads: [] });
      return main.members.bob.sees(main.channel).at(-1);
    }

    it.each(["For", "Against", "Abstain"])("vote %s", async (label) => {
      const { link } = await press("bob", releasedCard("Dig a pond"), label);
      expect(await supportOf(link, bob)).toBe(SUPPORT[label.toLowerCase()]);
    });

    it.each([
      ["Queue", "Mend the fence", "Queued"],
      ["Execute", "Buy a ladder", "Executed"],
    ])("%s a proposal", async (label, title, state) => {
      const { link } = await press("bob", releasedCard(title), label);
      expect(await finish(link, bob)).toMatchObject({ state: "confirmed" });
      await cardSays(main, title, state);
    });

    it("turn a page of proposals", async () => {
      expect((await press("erin", replyWith("erin", "Next"), "Next")).text).toContain("An early idea");
    });

    it("turn reminders on and off", async () => {
      expect((await press("dave", replyWith("dave", "Turn on"), "Turn on")).text).toContain("Reminders are on");
      expect((await press("bob", replyWith("bob", "Turn off"), "Turn off")).text).toContain("Reminders are off");
      await main.members.bob.command(main.channel, "remind");
    });

    it("lead back into a draft", async () => {
      const preview = replyWith("bob", "Edit");
      const typed = { title: "Pay the pruner", text: "It is worth it.", to: frank.address, amount: "0.3" };
      expect(filledIn(await press("bob", preview, "Edit"))).toMatchObject(typed);
      expect(filledIn(await press("bob", preview, "More options"))).toMatchObject({ quorum: "" });
      expect((await press("bob", preview, "Check again")).text).toContain("Send 0.3 ETH");

      const other = await press("dave", replyWith("dave", "Use another wallet"), "Use another wallet");
      expect(await nextStep(at(other.link), alice.address)).toMatchObject({ kind: "transaction" });
    });

    it("submit a form that was open", async () => {
      const preview = await main.members.alice.submit(world.form, { title: "Name the scarecrow" });
      expect(preview).toMatchObject({ text: saying("Name the scarecrow"), link: expect.any(String) });
    });

    it("are all among those above", () => {
      const messages = Object.values(world.servers)
        .flatMap(({ channel }) => [channel, ...channel.threads])
        .flatMap((channel) => channel.messages);
      const buttons = messages.flatMap(({ components }) => components.flatMap((row) => row.components));
      expect(pressed).toEqual(new Set(buttons.flatMap(({ custom_id }) => (custom_id ? kindOf(custom_id) : []))));
    });
  });

  describe("its commands", () => {
    const { commands } = JSON.parse(readFileSync(pinned(pin, "surface.json"), "utf8"));

    it.each(commands.vote.choice.choices)("take /vote choice:%s", async (choice: string) => {
      const { link } = await main.members.bob.command(main.channel, "vote", { proposal: "#8", choice });
      expect(await supportOf(link, bob)).toBe(SUPPORT[choice]);
    });
  });

  describe("its links", () => {
    // A card that was just edited rests for a few seconds.
    beforeEach(() => stage.wait(6000));

    it.each(Object.entries(world.links))("open the page for %s", async (_name, link) => {
      const page = await fetch(at(link));
      expect([page.status, await page.text()]).toEqual([200, saying('"heading"')]);
    });

    it("sign in, also with a message that the release gave out", async () => {
      const link = world.links["sign-in"];
      const fresh = { link, account: erin.address, step: await nextStep(at(link), erin.address) };
      for (const [name, { link, account, step }] of Object.entries({ erin: fresh, frank: world.begun["sign-in"] })) {
        const signature = await WALLETS[name].signMessage(step.message);
        const progress = await ask(at(link), "progress", { account, ticket: step.ticket, signature });
        expect(progress).toMatchObject({ state: "confirmed" });
        expect((await main.members[name].command(main.channel, "me")).text).toContain(account);
      }
    });

    it("vote, which edits the card and its announcement, and adds the reason to their thread", async () => {
      expect(await finish(world.links.vote, bob)).toMatchObject({ state: "confirmed" });
      const against = saying("**Against** 3,000 SEED");
      await expect
        .poll(() => cardsOf(main, "cider press"))
        .toMatchObject([{ text: against }, { text: against, content: saying("Please read this one.") }]);
      const thread = main.channel.threads().find(({ name }) => name.includes("cider press"));
      await expect.poll(() => thread.messages().map(({ text }) => text)).toContainEqual(saying("Too dear."));
    });

    it("vote with a transaction that the release gave out", async () => {
      const { link, account, step } = world.begun.vote;
      const hash = await node.send("eth_sendTransaction", [{ from: account, to: step.to, data: step.data }]);
      expect(await outcomeOf(at(link), { account, ticket: step.ticket, hash })).toMatchObject({ state: "confirmed" });
      await cardSays(main, "cider press", "**Abstain** 2,000 SEED");
    });

    it("vote for free, which edits a forum's card", async () => {
      expect(await actFree(at(world.links["free vote"]), carol)).toMatchObject({ state: "confirmed" });
      await cardSays(servers.forum, "Fix the roof", "**For** 5 VOTE");
    });

    it.each([
      ["vote from the API", carol, "Dig a pond", "**For** 2,000 SEED"],
      ["execute", bob, "Rent beehives", "Executed"],
      ["cancel", alice, "Paint the shed", "Cancelled"],
      ["propose", bob, "Pay the pruner", "Send 0.3 ETH"],
    ])("%s", async (name, wallet, title, shown) => {
      expect(await finish(world.links[name], wallet)).toMatchObject({ state: "confirmed" });
      await cardSays(main, title, shown);
    });

    it.each([
      ["join", dave, "100 SEED"],
      ["delegate", carol, "0x15d3"],
      ["stake", bob, "2 ETH"],
      ["unstake", alice, "1 ETH"],
    ])("%s", async (name, wallet, said) => {
      expect(await finish(world.links[name], wallet)).toMatchObject({ state: "confirmed", message: saying(said) });
    });
  });

  describe("in the end", () => {
    it("posts the card and gives the role that were held up, once a moderator has mended the server", async () => {
      const { guild, channel, role, members } = servers.stuck;
      channel.overwrite(guild.bot, {});
      role.edit({ position: 1 });
      await cardSays(servers.stuck, "Wait for the channel", "Defeated");
      await expect.poll(() => members.alice.roles()).toContain(role.id);
    });

    it("has sent the reminders and confirmations that were owed, and no DM twice", async () => {
      const { bob, carol, alice } = main.members;
      const newDms = (member) => {
        const { dms } = world.servers.main.members.find(({ id }) => id === member.id);
        const fresh = dmsOf(member).slice(dms.length);
        return fresh
          .flatMap(({ content }) =>
            content.match(/#\d+/g).map((label) => `${/Reminder|confirmed/.exec(content)} ${label}`),
          )
          .sort();
      };
      await expect.poll(() => [bob, carol].map(newDms)).toEqual([["confirmed #7"], ["confirmed #7"]]);
      await reachTime(node, (await chainTime(node)) + 2 * 86_400);
      // #10 opens within that jump. Its reminder comes early with #8's if Gavel has seen it open by then.
      await expect.poll(() => newDms(bob).join()).toMatch(/^(Reminder #10,)?Reminder #8,confirmed #7$/);
      expect([alice, carol].map(newDms)).toEqual([[], ["confirmed #7"]]);
    });

    it("has posted the notes of what happened since, and no card or note twice", async () => {
      const notes = () => newPostsIn(main).map(({ content }) => content);
      await expect.poll(notes).toContainEqual(expect.stringMatching(/Reminder to vote on .*#8/s));
      await expect.poll(notes).toContainEqual(expect.stringMatching(/(Passed|Defeated).*#7/));
      await stage.stop();

      const cards = Object.values(servers).flatMap((server) =>
        newPostsIn(server).flatMap(({ embeds }) => embeds[0]?.title ?? []),
      );
      expect(cards).toEqual([saying("Pay the pruner"), saying("Wait for the channel")]);
      for (const server of Object.values(servers)) {
        const headlines = postsIn(server).flatMap(({ content }) => /^.*?#\w+/.exec(content)?.[0] ?? []);
        expect(headlines).toEqual([...new Set(headlines)]);
      }
    });
  });
});
