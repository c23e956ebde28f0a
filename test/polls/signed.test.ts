import { writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { TypedDataEncoder } from "ethers";
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from "vitest";
import { runVerify } from "../../cli/verify/run-verify.ts";
import { localAccount, localProvider } from "../../sandbox/local-chain.ts";
import { accessibilityViolations } from "../support/accessibility.ts";
import { launchBrowser, PHONE } from "../support/browser.ts";
import { cardsIn } from "../support/channel.ts";
import { deployGovernor, walletOf } from "../support/governors.ts";
import { DAY_MS, fileIn, saved, withPolls } from "../support/polls.ts";
import { spawnGavel } from "../support/process.ts";
import { deploySafe } from "../support/safe.ts";
import { ask, nextStep } from "../support/signing.ts";
import { submit } from "../support/signing-page.ts";
import { QUICK_PACE } from "../support/snapshot-hub.ts";
import { handIn, signStep, withSpaces } from "../support/space-stage.ts";
import { stageIn, startSurroundings } from "../support/stage.ts";
import { installWallet } from "../support/wallet.ts";

let stage, dao, alice, bob, carol, safe;

beforeAll(async () => {
  stage = withSpaces(stageIn(await startSurroundings(), { hubPace: QUICK_PACE }));
  await stage.start();
  dao = await deployGovernor(stage.chain.url, "oz5");
  [alice, bob, carol] = dao.voters.map(walletOf);
  safe = await deploySafe(localAccount(0).connect(localProvider(stage.chain.url)), [1, 2, 3].map(localAccount));
  await dao.give(safe.address, dao.share);
});
afterAll(() => stage.close());

async function signedPoll(options = {}, place = stage.server(dao.address)) {
  const server = withPolls(stage, await place);
  const poll = await server.open({ signed: true, ...options });
  const linkFor = async (choice, member = server.member) =>
    (await member.command(server.channel, "vote", { proposal: poll.poll, choice })).link;
  const sign = async (wallet, choice, member) => (await handIn(await linkFor(choice, member), wallet)).first;
  return { ...server, ...poll, linkFor, sign };
}

/** `gavel verify`, in this process. */
async function verify(file, options = {}, env = stage.env) {
  const written = vi.spyOn(process.stdout, "write").mockReturnValue(true);
  const refusal = await runVerify(typeof file === "string" ? file : saved(stage, file), options, env).catch(
    ({ message }) => message,
  );
  const outcome = { code: refusal ? 1 : (process.exitCode ?? 0), output: refusal ?? written.mock.calls.join("") };
  written.mockRestore();
  process.exitCode = undefined;
  return outcome;
}

describe("a signed ballot", () => {
  it("is signed on a phone, and its voter finds their receipt in the export", async () => {
    const { member, card, channel, poll, close } = await signedPoll();
    expect(card.text).toContain("anyone can recount");
    const browser = await launchBrowser();
    onTestFinished(() => browser.close());
    const page = await browser.newPage({ viewport: PHONE });
    await installWallet(page, { privateKey: alice.privateKey, chainId: 1, lowV: true });
    const offer = await member.click(card, "2. Ash");
    expect(offer.text).toMatch(/lasts [23] days/);
    await page.goto(offer.link);
    for (const label of ["Connect wallet", "Sign the ballot"]) await submit(page, label);
    const field = page.getByLabel("Receipt", { exact: true });
    const receipt = await field.inputValue();
    expect(await field.evaluate((it) => it.scrollHeight - it.clientHeight)).toBe(0);
    expect(await page.getByText("Back to the poll").getAttribute("href")).toContain(card.id);
    expect(await accessibilityViolations(page)).toEqual([]);

    await close();
    const file = await fileIn(await member.click(cardsIn(channel, poll)[0], "Get the ballots"));
    expect(JSON.stringify(file)).not.toContain(member.id);
    const { code, output } = await spawnGavel(
      ["verify", saved(stage, file), "--receipt", receipt],
      { RPC_URL: stage.chain.url },
      stage.folder,
    ).ended;
    expect([code, output]).toEqual([
      0,
      expect.stringMatching(/Winner: Ash\n\nVerified.*\nYour ballot is in the file: 0x7099\w+ voted Ash/),
    ]);
  });

  it("is taken once, replaced only by a later one, and of no use in another poll or for another choice", async () => {
    const [{ linkFor, sign, file }, other] = [await signedPoll(), await signedPoll()];
    const first = await handIn(await linkFor("oak"), alice);
    expect(await first.again()).toEqual(first.first);
    const attempt = { account: alice.address, ticket: first.step.ticket, signature: await signStep(alice, first.step) };
    for (const link of [await linkFor("ash"), await other.linkFor("oak")]) {
      expect((await ask(link, "progress", attempt)).error.message).toContain("not this wallet's for this ballot");
    }
    await sign(alice, "elm");
    expect((await first.again()).message).toContain("Another ballot has been cast since");
    expect((await file()).ballots).toMatchObject([{ vote: "Elm", sequence: 2 }]);
    expect((await nextStep(await linkFor("oak"), dao.stranger)).refusal).toContain("had no voting power");
  });

  it("is bound to the poll's text, and is not taken after the close", async () => {
    const { linkFor, moderator, reply, close, file } = await signedPoll();
    const link = await linkFor("oak");
    const hand = async (step) =>
      (
        await ask(link, "progress", {
          account: alice.address,
          ticket: step.ticket,
          signature: await signStep(alice, step),
        })
      ).error.message;
    const before = await nextStep(link, alice.address);
    await moderator.submit(await moderator.click(reply, "Add a text"), { text: "Oak costs double." });
    expect(await hand(before)).toContain("text has changed");
    const after = await nextStep(link, alice.address);
    await close();
    expect(await hand(after)).toContain("is closed");
    expect((await file()).ballots).toEqual([]);
  });

  it("is not taken from a member who has lost the role since they got their link", async () => {
    const place = await stage.server(dao.address);
    const role = place.guild.createRole("Stewards");
    const { linkFor, member, file } = await signedPoll({ role, weight: "member" }, place);
    member.addRole(role);
    const link = await linkFor("oak");
    member.removeRole(role);
    expect((await handIn(link, alice)).first.message).toContain("Only members with the role");
    expect((await file()).ballots).toEqual([]);
  });

  it("can wait days for a Safe's owners, but for an hour only where the link itself is the member's vote", async () => {
    const attempts = [];
    for (const options of [{}, { weight: "member" }]) {
      const link = await (await signedPoll(options)).linkFor("oak");
      const step = await nextStep(link, alice.address);
      attempts.push([link, { account: alice.address, ticket: step.ticket, signature: await signStep(alice, step) }]);
    }
    stage.wait(2 * DAY_MS);
    const [weighed, each] = attempts;
    expect((await fetch(weighed[0])).status).toBe(200);
    expect((await ask(weighed[0], "progress", weighed[1])).state).toBe("confirmed");
    expect((await ask(each[0], "progress", each[1])).error.message).toContain("expired");
  });

  it("tells nobody how another wallet voted in a secret poll", async () => {
    const { sign, linkFor, moderator } = await signedPoll({ secret: true });
    await sign(alice, "ash");
    const probe = async (choice) => {
      const link = await linkFor(choice, moderator);
      const { note } = await nextStep(link, alice.address);
      return [note, await ask(link, "progress", { account: alice.address, ticket: "ballot:1:0" })];
    };
    expect(await probe("ash")).toEqual(await probe("oak"));
  });

  it("is one for each member where each has one vote, and for a role takes a linked wallet", async () => {
    const each = await signedPoll({ weight: "member" });
    await each.sign(alice, "oak");
    await each.sign(bob, "ash");
    await each.sign(bob, "elm", each.moderator);
    expect((await each.file()).ballots).toMatchObject([{ vote: "Elm", weight: "1" }]);
    for (const text of [each.card.text, (await verify(await each.file())).output])
      expect(text).toContain("nly the operator can tell");

    const place = await stage.server(dao.address);
    const role = place.guild.createRole("Stewards");
    const { linkFor, member } = await signedPoll({ role }, place);
    expect(await linkFor("oak")).toBeUndefined();
    member.addRole(role);
    expect((await nextStep(await linkFor("oak"), alice.address)).refusal).toContain(
      "only a wallet that you have linked",
    );
  });
});

describe("gavel verify", () => {
  let file, receipt;

  beforeAll(async () => {
    const poll = await signedPoll({ token: dao.token, type: "ranked-choice" });
    ({ receipt } = await poll.sign(alice, "1, 2"));
    await poll.sign(bob, "2");
    await poll.sign(carol, "3, 2");

    const link = await poll.linkFor("2, 3");
    const { ticket, typedData } = await nextStep(link, safe.address);
    const hand = () => ask(link, "progress", { account: safe.address, ticket, signature: "0x" });
    expect((await hand()).state).toBe("waiting");
    await safe.approveDigest(
      TypedDataEncoder.hash(typedData.domain, { Ballot: typedData.types.Ballot }, typedData.message),
    );
    expect((await hand()).state).toBe("confirmed");

    await poll.close();
    file = await poll.file();
    await dao.contracts.token.send(alice.address, "transfer", bob.address, dao.share);
    await dao.node.rpc("evm_mine");
  });

  const changed = (change) => {
    const copy = structuredClone(file);
    change(
      copy,
      copy.ballots.find(({ voter }) => voter === dao.voters[0]),
    );
    return copy;
  };

  it("recounts keys' and a Safe's ballots, after tokens have moved, with or without old state", async () => {
    const verified = { code: 0, output: expect.stringMatching(/Turnout: 4 ballots[\s\S]*Winner: Ash\n\nVerified/) };
    expect(await verify(file)).toEqual(verified);
    stage.rpc.faults = { keptStates: 1 };
    onTestFinished(() => {
      stage.rpc.faults = {};
    });
    expect(await verify(file)).toEqual(verified);
    stage.rpc.faults = { keptStates: 1, keptLogs: 0 };
    expect(await verify(file)).toEqual({ code: 1, output: expect.stringContaining("nothing is verified") });
  });

  it.each([
    [
      "an altered ballot",
      (_, ballot) => Object.assign(ballot, { choice: "3", vote: "(1) Elm" }),
      "not what its voter signed",
    ],
    [
      "a ballot whose words alone are altered",
      (_, ballot) => Object.assign(ballot, { vote: "(1) Elm" }),
      "not what its voter signed",
    ],
    ["a ballot with no signature", (_, ballot) => Object.assign(ballot, { signature: undefined }), "lacks a part"],
    [
      "a repeated ballot",
      ({ ballots }, ballot) => ballots.push({ ...ballot, voter: ballot.voter.toUpperCase() }),
      "is repeated",
    ],
    [
      "a reweighted ballot",
      (_, ballot) => Object.assign(ballot, { weight: `${BigInt(ballot.weight) + 1n}` }),
      "has been reweighted",
    ],
    ["options that have changed places", ({ poll }) => poll.options.reverse(), "not what its voter signed"],
    ["another block for the weights", ({ poll }) => poll.weight.block++, "not what its voter signed"],
    ["another winner", ({ result }) => Object.assign(result, { winners: ["Oak"] }), "not what its ballots come to"],
    ["a ballot that is left out", ({ ballots }) => ballots.pop(), "not what its ballots come to"],
  ])("catches %s", async (_, change, words) => {
    expect(await verify(changed(change))).toEqual({
      code: 1,
      output: expect.stringMatching(new RegExp(`NOT VERIFIED[\\s\\S]*${words}`)),
    });
  });

  it("catches voting power that is not of the block that the poll names, and tells when that was", async () => {
    const sound = await (await signedPoll()).file();
    const { timestamp } = await localProvider(stage.chain.url).getBlock(sound.poll.weight.block);
    expect(await verify(sound)).toEqual({
      code: 0,
      output: expect.stringContaining(new Date(timestamp * 1000).toISOString().slice(0, 16).replace("T", " ")),
    });
    sound.poll.weight.timepoint -= 2;
    expect(await verify(sound)).toEqual({ code: 1, output: expect.stringContaining("not that of block") });
  });

  it("tells a smart wallet that no longer stands by its ballot from a forgery", async () => {
    const { output } = await verify(
      changed(({ ballots }) => {
        ballots.find(({ voter }) => voter === safe.address.toLowerCase()).signature = `0x${"1b".repeat(65)}`;
      }),
    );
    expect(output).toMatch(/NOT VERIFIED[\s\S]*owners have changed/);
  });

  it("tells a voter whether their ballot is in the file", async () => {
    expect(await verify(file, { voter: ` ${alice.address} ` })).toEqual({
      code: 0,
      output: expect.stringContaining(receipt),
    });
    expect(await verify(file, { receipt: `0x${"1".repeat(64)}` })).toEqual({
      code: 1,
      output: expect.stringContaining("NOT FOUND"),
    });
  });

  it("reads a file that was packed or saved again, and says what is wrong with any other", async () => {
    const [path, text] = [saved(stage, file), JSON.stringify(file)];
    for (const bytes of [gzipSync(text), Buffer.from(`\ufeff${text}`, "utf16le")]) {
      writeFileSync(path, bytes);
      expect((await verify(path)).code).toBe(0);
    }
    writeFileSync(path, text.slice(0, 100));
    expect((await verify(path)).output).toContain("is not JSON");
    expect((await verify(`${path}.gone`)).output).toContain("There is no file");
    expect((await verify({ ballots: [] })).output).toContain("no poll's export");
    expect((await verify(changed(({ poll }) => Object.assign(poll, { signed: false })))).output).toContain(
      "nothing to verify",
    );
    expect((await verify(file, {}, { ...stage.env, RPC_URL: "" })).output).toContain("Put the URL of one in RPC_URL");
  });

  it("asks Snapshot for a space's weights", async () => {
    const space = await stage.space();
    space.propose();
    const poll = await signedPoll({}, space);
    await poll.sign(alice, "oak");
    const open = await poll.file();
    expect(await verify(open)).toEqual({ code: 0, output: expect.stringMatching(/Oak: 12.5[\s\S]*still open/) });
    open.ballots[0].weight = "1";
    expect((await verify(open)).output).toContain("has been reweighted");
  });
});
