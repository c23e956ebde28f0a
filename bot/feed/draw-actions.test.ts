import { id, MaxUint256, ZeroHash } from "ethers";
import * as fc from "fast-check";
import { afterAll, expect, test } from "vitest";
import { checksummed } from "../../governance/hex.ts";
import { messageBody } from "../../sandbox/discord/schemas/message.ts";
import { call, named, pay } from "../../test/support/actions.ts";
import { startAnvil } from "../../test/support/anvil.ts";
import { ann, bo, clubOn, cy, ETH } from "../../test/support/examined.ts";
import { compiled } from "../../test/support/governors/artifacts.ts";
import { sampleProposal } from "../../test/support/sample-proposal.ts";
import { drawCard } from "./draw-card.ts";
import { drawInFull } from "./draw-in-full.ts";

const club = await clubOn(await startAnvil());
afterAll(club.close);
const { governor, treasury, token, errand, market, profile } = club;

const nobody = (at) => `0x${id(`${at}`).slice(26)}`;
const decoys = [];
for (let at = 0; at < 12; at++) {
  decoys.push((await club.node.deploy(club.deployer, await compiled("WrappedEther"), `JUNK${at}`)).address);
}
const decoy = (at) => decoys[at % decoys.length];

/** Kinds of action, from those that matter most to those that matter least. Each makes a different one for each number. */
const RANKS = [
  [
    () => call(treasury, "grantRole(bytes32,address)", [ZeroHash, ann]),
    (at) => call(treasury, "grantRole(bytes32,address)", [id("PROPOSER_ROLE"), nobody(at)]),
    (at) => call(treasury, "grantRole(bytes32,address)", [id(`${at}`), bo]),
    () => call(governor, "updateQuorumNumerator(uint256)", [2]),
    () => call(governor, "setVotingPeriod(uint32)", [60]),
    () => call(treasury, "updateDelay(uint256)", [0]),
    () => call(token, "setClaimAmount(uint256)", [500n * ETH]),
    () => call(token, "allocate((address,uint256)[])", [[[cy, 5n * ETH]]]),
    () => call(governor, "upgradeTo(address)", [errand]),
  ],
  [
    () => call(errand, "transferOwnership(address)", [cy]),
    (at) => call(decoy(at), "upgradeTo(address)", [nobody(at % decoys.length)]),
    () => call(market, "_setPauseGuardian(address)", [ann]),
  ],
  [
    (at) => pay(nobody(at), ETH / 10n),
    () => pay(ann, 46n * ETH),
    () => call(token, "transfer(address,uint256)", [bo, ETH]),
    (at) => call(token, "approve(address,uint256)", [nobody(at), MaxUint256]),
  ],
  [(at) => call(decoy(at), "transfer(address,uint256)", [nobody(at), 10n ** 30n])],
  [
    (at) => call(nobody(at), "transfer(address,uint256)", [ann, 1]),
    (at) => call(nobody(at), "grantRole(bytes32,address)", [ZeroHash, bo]),
    (at) => call(errand, `mystery${at}()`),
    (at) => named(errand, `ramble${at}(string,string,string)`, Array(3).fill("*_ @everyone ".repeat(9))),
    (at) => pay(nobody(at), 0n),
  ],
];

async function proposalOf(actions) {
  const analysis = await club.look(actions, { record: { passed: [], payees: new Set(), isWhole: true } });
  return sampleProposal({ actions, analysis, profile });
}

/** The lines of the message that Discord would be sent, from "What it does" to the tally. */
async function drawn(actions) {
  const { embeds } = messageBody.parse(drawCard(await proposalOf(actions), null));
  return embeds[0].fields.slice(1, -1).flatMap(({ value }) => value.split("\n"));
}

/** Without the bullet, which a lone line lacks, and without who held an office, which only a run that gets there tells. */
const effectsIn = (lines) =>
  lines.filter((line) => !/^↳|Not shown|imulated/.test(line)).map((line) => line.replace(/^• /, ""));

const actionsOf = (makers, most) =>
  fc
    .array(fc.tuple(fc.constantFrom(...makers), fc.nat(99)), { minLength: 1, maxLength: most, size: "max" })
    .map((picks) => picks.map(([make, at]) => make(at)));

test("no order of the actions, and no padding with what matters less, takes a line off the card", async () => {
  const cases = fc.integer({ min: 1, max: RANKS.length - 1 }).chain((rank) =>
    fc
      .tuple(actionsOf(RANKS.slice(0, rank).flat(), 9), actionsOf(RANKS.slice(rank).flat(), 45))
      .chain(([weighty, padding]) => {
        const all = [...weighty, ...padding];
        return fc.tuple(fc.constant(weighty), fc.shuffledSubarray(all, { minLength: all.length }));
      }),
  );
  let overflowed = 0;
  const property = fc.asyncProperty(cases, async ([weighty, padded]) => {
    const [alone, among] = await Promise.all([drawn(weighty), drawn(padded)]);
    const kept = effectsIn(alone).filter((line) => !line.includes("Call "));
    expect(kept.length).toBeGreaterThan(0);
    expect(effectsIn(among).slice(0, kept.length)).toEqual(kept);
    expect(among.join()).not.toMatch(/✅|@everyone/);
    if (among.some((line) => line.includes("Not shown"))) overflowed++;
  });
  await fc.assert(property, { seed: 12, numRuns: 60 });
  expect(overflowed).toBeGreaterThan(20);
});

test("40 roles do not crowd out a rule, nor a dozen decoy upgrades the sum that leaves", async () => {
  const times = (count, make) => Array.from({ length: count }, (_, at) => make(at));
  const [[, , anyRole, quorum], [, upgrade], [, drain]] = RANKS;
  const actions = [...times(40, anyRole), ...times(12, upgrade), RANKS[2][3](0), drain(), quorum()];
  const lines = await drawn(actions);
  expect(lines[1]).toBe("⚠️ Change the quorum from 10% to 2% of the supply");
  expect(lines.at(-2)).toMatch(
    /^⚠️ \*\*Not shown:\*\* \d+ changes of code, 2 lines on money, with 46 ETH leaving the treasury, 92% of it; and an approval of any amount of CLUB/,
  );

  const [{ name, attachment }] = drawInFull(
    await proposalOf([...actions, ...times(30, RANKS[2][0])]),
    null,
    true,
  ).files;
  expect(name).toBe("actions.txt");
  for (const address of [...decoys, nobody(29)]) expect(`${attachment}`).toContain(checksummed(address));
});
