import { getAddress, id, toBeHex } from "ethers";
import { afterAll, afterEach, beforeAll, expect, it } from "vitest";
import { call } from "../support/actions.ts";
import { cardSaying, cardsIn } from "../support/channel.ts";
import { follow, polls, restart } from "../support/followed.ts";
import { compiled } from "../support/governors/artifacts.ts";
import { deployGovernor } from "../support/governors.ts";
import { preview } from "../support/proposing.ts";
import { startSourcify } from "../support/sourcify.ts";
import { startStage } from "../support/stage.ts";
import { plain } from "../support/surfaces.ts";

const STREAM = "createStream(address,uint256,address,uint256,uint256)";
const UNVERIFIED = "No verified source code";
let stage, sourcify, dao, errandCode, forwarderCode, channel, member;
let made = 0;

beforeAll(async () => {
  sourcify = await startSourcify();
  stage = await startStage({ SOURCIFY_URL: `${sourcify.url}/` });
  [dao, errandCode, forwarderCode] = await Promise.all([
    deployGovernor(stage.chain.url, "oz5"),
    compiled("Errand"),
    compiled("Forwarder"),
  ]);
  ({ channel, member } = await stage.server(dao.address));
});
afterEach(() => Object.assign(sourcify, { trouble: null, chains: [31337] }));
afterAll(() => Promise.all([stage.close(), sourcify.close()]));

const newErrand = async () => (await dao.node.deploy(dao.deployer, errandCode, dao.treasury)).address;
const streamOn = (target) => call(target, STREAM, [dao.payee, 5, dao.payee, 1, 2]);

/** Proposes calls, and returns what its card says from moment to moment. */
async function propose(...actions) {
  const title = `Number ${++made}.`;
  await dao.propose({ description: `# ${title}`, actions, from: dao.voters[made % 3] });
  await cardSaying(channel, title);
  return () => plain(cardsIn(channel, title)[0]);
}

it("names a verified contract and its arguments beside the address, and asks only once", async () => {
  const errand = await newErrand();
  sourcify.verify(errand, "Sablier", errandCode.abi);
  const words = `createStream(recipient: ${getAddress(dao.payee)}, deposit: 5,`;
  const reply = await preview({ member, channel }, "call", { target: errand, function: streamOn(errand).calldata });
  expect(plain(reply)).toContain(words);
  const card = (await propose(streamOn(errand)))();
  expect(card).toContain(words);
  expect(card).toContain(`on ${getAddress(errand)} ("Sablier")`);
  expect(card).not.toMatch(/cannot read|No verified/);
  expect(sourcify.asked.filter((address) => address === errand)).toHaveLength(1);
});

it.each(["Sourcify", "a getter", "the standard slot"])(
  "reads through a proxy whose code is named by %s",
  async (way) => {
    const code = await newErrand();
    const proxy = (await dao.node.deploy(dao.deployer, forwarderCode, code)).address;
    const slot = toBeHex(BigInt(id("eip1967.proxy.implementation")) - 1n);
    if (way === "the standard slot") await dao.node.rpc("hardhat_setStorageAt", proxy, slot, toBeHex(code, 32));
    const abi = forwarderCode.abi.filter(({ type }) => way === "a getter" || type !== "function");
    sourcify.verify(proxy, "Unitroller", abi, way === "Sourcify" ? [code] : []);
    sourcify.verify(code, "Comptroller", errandCode.abi);
    const card = await propose(streamOn(proxy));
    await expect.poll(card).toContain(`${getAddress(proxy)} ("Comptroller")`);
    expect(card()).toContain("createStream(recipient:");
  },
);

it("warns of a target that is not verified, and of a verified proxy with such code behind it", async () => {
  const [bare, proxy, outer, beacon] = [await newErrand(), await newErrand(), await newErrand(), await newErrand()];
  sourcify.verify(outer, "TrustedToo", [], [proxy]);
  sourcify.verify(beacon, "TrustedBeacon", [{ type: "fallback" }]);
  sourcify.verify(proxy, "TrustedProxy", forwarderCode.abi, [bare]);
  for (const target of [bare, proxy, outer, beacon]) {
    const card = await propose(streamOn(target));
    await expect.poll(card).toContain(`⚠️ ${UNVERIFIED} is known for ${getAddress(target)}`);
    expect(card()).not.toContain("Trusted");
  }
});

it("looks new code up before any padding, and says what there was no room to look up", async () => {
  const [code, last] = [await newErrand(), `0x${"f".repeat(40)}`];
  await dao.node.rpc("hardhat_setCode", last, "0x00");
  const padding = Array.from({ length: 24 }, (_, at) => toBeHex(0x1000 + at, 20));
  const card = await propose(
    ...padding.map((target) => call(target, "foo()")),
    call(last, "upgradeTo(address)", [code]),
  );
  expect(card()).toContain(`too many contracts for all to be looked up: not ${getAddress(last)}`);
  await expect.poll(card).toContain(`${UNVERIFIED} is known for ${getAddress(code)}`);
  // The new code took one place. A lookup left waiting would stand in front of the next test's.
  await expect.poll(() => padding.filter((target) => sourcify.asked.includes(target))).toHaveLength(23);
});

it("takes no stranger's words for its own, and flags a verified name by its shape", async () => {
  const errand = await newErrand();
  const input = { name: "x".repeat(200), type: "address" };
  const abi = [
    { type: "function", name: "f", inputs: "no" },
    { type: "function", name: "swapGuardianFor", inputs: [input], stateMutability: "nonpayable" },
  ];
  sourcify.verify(errand, 'Safe") @everyone [the treasury](https://evil.example)', abi);
  const card = await propose(call(errand, "swapGuardianFor(address)", [dao.payee]));
  await expect
    .poll(card)
    .toContain(`On ${getAddress(errand)} ("Safe"), swapGuardianFor looks like a change of who controls it`);
  expect(card()).not.toMatch(/everyone|evil|x{30}/);
});

it("posts the card while Sourcify hangs or fails, blames no contract, and adds the names later", async () => {
  const errand = await newErrand();
  sourcify.verify(errand, "Late", errandCode.abi);
  sourcify.trouble = 429;
  const card = await propose(streamOn(errand));
  await expect.poll(() => sourcify.asked).toContain(errand);
  await polls(stage, 3);
  expect(card()).toContain("Unknown call");
  expect(card()).not.toContain(UNVERIFIED);
  sourcify.trouble = null;
  stage.wait(60_000);
  await expect.poll(card).toContain('("Late")');

  sourcify.trouble = "hang";
  const other = await newErrand();
  const reply = await preview({ member, channel }, "call", { target: other, function: streamOn(other).calldata });
  expect([plain(reply), (await propose(streamOn(other)))()]).toEqual(
    Array(2).fill(expect.stringContaining("Unknown call")),
  );
  expect(stage.logged.join()).not.toContain(sourcify.url);
});

it("says nothing against a contract on a chain that Sourcify does not know", async () => {
  await restart(stage);
  sourcify.chains = [1];
  const errand = await newErrand();
  const reply = await preview({ member, channel }, "call", { target: errand, function: streamOn(errand).calldata });
  expect(sourcify.asked).toContain(errand);
  expect(plain(reply)).not.toContain(UNVERIFIED);
});

it("asks nothing when it is off, and simulates again when a governor's admin changes a rule", async () => {
  await restart(stage, { SOURCIFY_URL: "OFF" });
  const before = sourcify.asked.length;
  const bravo = await deployGovernor(stage.chain.url, "bravo");
  const followed = await follow(stage, bravo.address);
  const errand = await newErrand();
  await bravo.propose({
    description: "# Slow",
    actions: [call(bravo.address, "_setVotingDelay(uint256)", [50]), streamOn(errand)],
  });
  expect((await cardSaying(followed.channel, "Slow", "Change the voting delay from")).text).not.toContain(UNVERIFIED);
  const [admin] = await bravo.contracts.governor.read("admin");
  await bravo.node.actAs(admin, bravo.contracts.governor, "_setVotingDelay", 7);
  await cardSaying(followed.channel, "Slow", "Change the voting delay from 7 blocks");
  expect(sourcify.asked).toHaveLength(before);
});
