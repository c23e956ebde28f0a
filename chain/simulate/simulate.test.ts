import { parseEther, toBeHex, toQuantity } from "ethers";
import { afterAll, describe, expect, onTestFinished, test } from "vitest";
import { wordVerdict } from "../../governance/effects/analysis.ts";
import { startLocalChain } from "../../sandbox/local-chain.ts";
import { call, named, pay } from "../../test/support/actions.ts";
import { compiled } from "../../test/support/governors/artifacts.ts";
import { deployGovernor, TREASURY_WEI } from "../../test/support/governors.ts";
import { calldataOf } from "../actions/decode.ts";
import { connectChains } from "../connect.ts";
import { detectGovernor } from "../detect-governor.ts";
import { RpcRefused, RpcUnavailable } from "../errors.ts";
import { simulate } from "./simulate.ts";

const node = await startLocalChain();
const chains = await connectChains([node.url]);
const chain = chains.get(31337);
const [wethCode, itemsCode] = await Promise.all([compiled("WrappedEther"), compiled("Items")]);

afterAll(async () => {
  chains.close();
  await node.close();
});

const daos = {};
for (const variant of ["oz5", "oz4", "oz4-early", "oz5-nft", "oz5-fractional", "bravo", "alpha"]) {
  const dao = await deployGovernor(node.url, variant);
  const weth = (await dao.node.deploy(dao.deployer, wethCode, "WETH")).address;
  const items = (await dao.node.deploy(dao.deployer, itemsCode)).address;
  daos[variant] = { ...dao, weth, items, profile: await detectGovernor(chain, dao.address) };
}

const verdictOn = async (...args) => wordVerdict(await simulate(...args));

/** Passes the actions as a real proposal, and says whether it could then be executed. */
async function reallyExecutes(dao, actions) {
  const snapshot = await dao.node.rpc("evm_snapshot");
  onTestFinished(() => dao.node.rpc("evm_revert", snapshot));
  const proposal = await dao.propose({ actions });
  await dao.openVoting(proposal);
  await dao.vote(proposal, dao.voters[0], "for");
  await dao.closeVoting(proposal);
  try {
    if (dao.timelock) await dao.queue(proposal).then(() => dao.reachEta(proposal));
    await dao.execute(proposal);
    return true;
  } catch (error) {
    expect(error.message).toMatch(/revert|invalid opcode/i);
    return false;
  }
}

const ETH = parseEther("1");
const wrap = (dao) => call(dao.weth, "deposit()", [], ETH);
const spendWrapped = (dao) => call(dao.weth, "transfer(address,uint256)", [dao.payee, ETH]);
const period = (dao, value) =>
  call(dao.address, `setVotingPeriod(${dao.dialect === "oz5" ? "uint32" : "uint256"})`, [value]);
const relay = (dao, { target, value, calldata }) =>
  call(dao.address, "relay(address,uint256,bytes)", [target, value, calldata]);

const CONTROLLER = ["oz5", "oz4", "oz4-early"];
const COMPOUND = ["oz5-fractional", "bravo", "alpha"];
const OPENZEPPELIN = [...CONTROLLER, "oz5-nft", "oz5-fractional"];
const ALL = Object.keys(daos);
const WITH_RELAY = ["oz5", "oz4", "oz5-nft", "oz5-fractional"];

/** Name, governors, actions, and the reason for failing or `null`. */
const BATCHES = [
  ["a payment", ALL, (dao) => [pay(dao.payee, ETH)], null],
  ["a step that needs the one before", ALL, (dao) => [wrap(dao), spendWrapped(dao)], null],
  [
    "the same steps in the wrong order",
    ALL,
    (dao) => [spendWrapped(dao), wrap(dao)],
    /^Action 1: The treasury does not hold enough of the token/,
  ],
  [
    "an overdraft in two parts",
    ALL,
    (dao) => [pay(dao.payee, 6n * ETH), pay(dao.payee, 5n * ETH)],
    /^Action 2: The treasury does not have enough ETH/,
  ],
  ["ETH paid back on a stipend", ALL, (dao) => [wrap(dao), call(dao.weth, "withdraw(uint256)", [ETH])], null],
  [
    "a token that the treasury accepts",
    ["oz5", "oz4", "oz5-nft"],
    (dao) => [call(dao.items, "mint(address,uint256,uint256)", [dao.treasury, 1, 1])],
    null,
  ],
  [
    "a token that the treasury refuses",
    ["oz4-early", "alpha"],
    (dao) => [call(dao.items, "mint(address,uint256,uint256)", [dao.treasury, 1, 1])],
    /^Action 1: /,
  ],
  [
    "two setting changes around a payment",
    OPENZEPPELIN,
    (dao) => [period(dao, 500), pay(dao.payee, 1n), period(dao, 600)],
    null,
  ],
  [
    "an invalid setting after a valid one",
    OPENZEPPELIN,
    (dao) => [period(dao, 500), period(dao, 0)],
    /^Action 2: The voting period/,
  ],
  [
    "a relayed call",
    WITH_RELAY,
    (dao) => [relay(dao, call(dao.weth, "approve(address,uint256)", [dao.payee, 1]))],
    null,
  ],
  [
    "a relayed call that fails",
    WITH_RELAY,
    (dao) => [relay(dao, spendWrapped(dao))],
    /^Action 1: .*enough of the token/,
  ],
  [
    "a setting after the timelock was replaced",
    ["oz5", "oz4"],
    (dao) => [call(dao.address, "updateTimelock(address)", [dao.payee]), period(dao, 500)],
    /^Action 2: /,
  ],
  ["the timelock's own delay", CONTROLLER, (dao) => [call(dao.timelock, "updateDelay(uint256)", [60])], null],
  ["the timelock's own delay", COMPOUND, (dao) => [named(dao.timelock, "setDelay(uint256)", [3 * 86_400])], null],
  [
    "too short a delay",
    COMPOUND,
    (dao) => [call(dao.timelock, "setDelay(uint256)", [60])],
    /^Action 1: The delay is shorter/,
  ],
  ["a repeated action", CONTROLLER, (dao) => [pay(dao.payee, 0n), pay(dao.payee, 0n)], null],
  ["a repeated action", COMPOUND, (dao) => [pay(dao.payee, 0n), pay(dao.payee, 0n)], /identical/],
  [
    "a setting that belongs to another admin",
    ["bravo"],
    (dao) => [named(dao.address, "_setVotingDelay(uint256)", [20])],
    /^Action 1: /,
  ],
];

describe("the verdict is what really happens", () => {
  const cases = BATCHES.flatMap(([name, variants, ...rest]) => variants.map((variant) => [name, variant, ...rest]));

  test.each(cases)("%s, on %s", async (_, variant, actionsOf, reason) => {
    const dao = daos[variant];
    const actions = actionsOf(dao);
    const expected = reason ? { verdict: "fails", reason: expect.stringMatching(reason) } : { verdict: "succeeds" };
    expect(await verdictOn(chain, dao.profile, actions)).toEqual(expected);
    // OpenZeppelin's governors take only whole calldata.
    const proposed = dao.dialect.startsWith("oz")
      ? actions.map((action) => ({ ...action, signature: "", calldata: calldataOf(action) }))
      : actions;
    expect(await reallyExecutes(dao, proposed)).toBe(!reason);
  });
});

test("a repeated action fails on a Compound timelock even where the node runs no rehearsal", async () => {
  const { profile, payee } = daos.bravo;
  const refusing = { ...chain, request: () => Promise.reject(new RpcRefused(-32602, "too many arguments")) };
  expect(await verdictOn(refusing, profile, [pay(payee, 0n), pay(payee, 0n)])).toEqual({
    verdict: "fails",
    reason: expect.stringContaining("identical"),
  });
});

describe("there is no verdict", () => {
  const { oz5: dao, alpha } = daos;
  const unknown = (words) => ({ verdict: "unknown", reason: expect.stringContaining(words) });
  const via = (request) => ({ ...chain, request });

  test.each([
    ["address", false],
    ["timelock", true],
  ])("on an Alpha's payment when its %s is empty", async (empty, executes) => {
    await alpha.node.rpc("hardhat_setBalance", alpha[empty], "0x0");
    onTestFinished(() => alpha.node.rpc("hardhat_setBalance", alpha[empty], toQuantity(TREASURY_WEI)));
    const actions = [pay(alpha.payee, ETH)];
    expect(await verdictOn(chain, alpha.profile, actions)).toEqual(unknown("whoever executes"));
    expect(await reallyExecutes(alpha, actions)).toBe(executes);
  });

  test("where a Compound timelock may change hands midway", async () => {
    const actions = [
      named(alpha.timelock, "setPendingAdmin(address)", [alpha.payee]),
      pay(alpha.payee, 0n),
      pay(alpha.holder, 0n),
    ];
    expect(await verdictOn(chain, alpha.profile, actions)).toEqual(unknown("change hands"));
  });

  test("on a step that uses up all the gas", async () => {
    const burner = toBeHex(0xdead01, 20);
    await dao.node.rpc("hardhat_setCode", burner, "0xfe");
    expect(await verdictOn(chain, dao.profile, [pay(burner, 0n)])).toEqual(unknown("Action 1 used up all the gas"));
  });

  test("on a setting change where the governor's queue cannot be filled", async () => {
    const withoutStorage = via((method, [first, block, overrides]) => {
      const kept = Object.entries(overrides ?? {}).filter(([, override]) => !override.stateDiff);
      return chain.request(method, overrides ? [first, block, Object.fromEntries(kept)] : [first, block]);
    });
    expect(await verdictOn(withoutStorage, dao.profile, [period(dao, 500)])).toEqual(
      unknown("inside a real execution"),
    );
  });

  test.each(["oz5", "alpha"])("from a node that ignores overrides, on %s", async (variant) => {
    const ignoring = via((method, params) => chain.request(method, params.slice(0, 2)));
    expect(await verdictOn(ignoring, daos[variant].profile, [pay(dao.payee, 99n * ETH)])).toEqual(
      unknown("could not run"),
    );
  });

  test.each([
    [new RpcRefused(-32602, "too many arguments, want at most 2"), "could not run"],
    [new RpcUnavailable("No answer."), "did not answer"],
  ])("after %s", async (error, words) => {
    const failing = via(() => Promise.reject(error));
    expect(await verdictOn(failing, dao.profile, [pay(dao.payee, ETH)])).toEqual(unknown(words));
  });
});
