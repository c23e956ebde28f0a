import { id, ZeroAddress } from "ethers";
import type { ClockKind, DialectName } from "../../../governance/governor/profile.ts";
import { compiled, published } from "./artifacts.ts";
import type { Deployed, TestNode } from "./node.ts";

export const TIMELOCK_SECONDS = 2 * 86_400;
const ETHER = 10n ** 18n;
const CLOCKS: ClockKind[] = ["block", "timestamp", "l1-block"];
const UNISWAP = "@uniswap/governance/build";
const VENUS = "@venusprotocol/governance-contracts/artifacts/contracts/legacy";
const NOUNS = "@nouns/contracts/dist/typechain/factories/contracts";

export interface Setup {
  node: TestNode;
  deployer: string;
  /** The token amount of one share. The threshold is one share and the quorum four. */
  share: bigint;
  clock: ClockKind;
}

export interface Contracts {
  governor: Deployed;
  token: Deployed;
  timelock: Deployed | null;
  /** Gives an account some of the voting token. */
  give(account: string, amount: bigint): Promise<unknown>;
}

interface Recipe {
  dialect: DialectName;
  clock: ClockKind;
  share: bigint;
  deploy(setup: Setup): Promise<Contracts>;
}

export const RECIPES = {
  oz5: {
    dialect: "oz5",
    clock: "block",
    share: 10n * ETHER,
    deploy: openZeppelin("Oz5Governor", "@openzeppelin/contracts"),
  },
  "oz5-nft": {
    dialect: "oz5",
    clock: "timestamp",
    share: 1n,
    deploy: openZeppelin("Oz5DirectGovernor", null, "Oz5Nft"),
  },
  "oz5-fractional": {
    dialect: "oz5",
    clock: "block",
    share: 10n * ETHER,
    deploy: openZeppelin("Oz5FractionalGovernor", "compound"),
  },
  oz4: { dialect: "oz4", clock: "timestamp", share: 10n * ETHER, deploy: openZeppelin("Oz4Governor", "oz4") },
  "oz4-early": {
    dialect: "oz4",
    clock: "block",
    share: 10n * ETHER,
    deploy: openZeppelin("Oz4EarlyGovernor", "oz4-early", "Oz4EarlyToken"),
  },
  "oz4-bravo": { dialect: "oz4", clock: "block", share: 10n * ETHER, deploy: openZeppelin("Oz4BravoGovernor", "oz4") },
  arbitrum: { dialect: "oz4", clock: "l1-block", share: 10n * ETHER, deploy: openZeppelin("Oz4Governor", "oz4") },
  bravo: { dialect: "bravo", clock: "block", share: 150_000n * ETHER, deploy: deployBravo },
  alpha: { dialect: "alpha", clock: "block", share: 10_000_000n * ETHER, deploy: deployAlpha },
  nouns: { dialect: "bravo", clock: "block", share: 1n, deploy: deployNouns },
} satisfies Record<string, Recipe>;

/** Forks of our own writing that Gavel follows only in part, so the suites of `VARIANTS` leave them out. No timelock. */
export const STAND_INS = {
  optimism: { dialect: "oz4", clock: "block", share: 10n * ETHER, deploy: openZeppelin("ModuleGovernor", null) },
  "custom-counting": {
    dialect: "oz5",
    clock: "block",
    share: 10n * ETHER,
    deploy: openZeppelin("CustomCountingGovernor", null),
  },
} satisfies Record<string, Recipe>;

/** `timelockFrom` is the package whose TimelockController to use, `compound`, or `null` for no timelock. */
function openZeppelin(governorName: string, timelockFrom: string | null, tokenName = "Oz5Token"): Recipe["deploy"] {
  return async (setup) => {
    const { node, deployer, share, clock } = setup;
    const [tokenCode, governorCode] = await Promise.all([compiled(tokenName), compiled(governorName)]);
    const token = await node.deploy(deployer, tokenCode, ...(tokenName === "Oz5Token" ? [CLOCKS.indexOf(clock)] : []));
    const timelock = timelockFrom === null ? null : await deployTimelock(setup, timelockFrom);
    const timing = clock === "timestamp" ? [3600, 3 * 86_400] : [10, 100];
    const parts = timelock ? [token.address, timelock.address] : [token.address];
    const governor = await node.deploy(deployer, governorCode, ...parts, ...timing, share);
    if (timelock) await handOver(setup, timelock, governor);
    return { governor, token, timelock, give: (account, amount) => token.send(deployer, "mint", account, amount) };
  };
}

async function deployAlpha(setup: Setup): Promise<Contracts> {
  const { node, deployer } = setup;
  const token = await node.deploy(deployer, published(`${UNISWAP}/Uni.json`), deployer, deployer, 2n ** 40n);
  const timelock = await deployTimelock(setup, "compound");
  const governor = await node.deploy(
    deployer,
    published(`${UNISWAP}/GovernorAlpha.json`),
    timelock.address,
    token.address,
  );
  await handOver(setup, timelock, governor);
  return { governor, token, timelock, give: (account, amount) => token.send(deployer, "transfer", account, amount) };
}

/** Bravo takes over from an Alpha that has a proposal, so its own first proposal is number 2. */
async function deployBravo(setup: Setup): Promise<Contracts> {
  const { node, deployer, share } = setup;
  const alpha = await deployAlpha(setup);
  const { token, timelock } = alpha;
  if (!timelock) throw new Error("Alpha always has a timelock.");
  await token.send(deployer, "delegate", deployer);
  await alpha.governor.send(deployer, "propose", [deployer], [0], [""], ["0x"], "Move to Bravo");
  await token.send(deployer, "delegate", ZeroAddress);

  const code = published(`${VENUS}/GovernorBravoDelegateV1.sol/GovernorBravoDelegateV1.json`);
  const logic = await node.deploy(deployer, code);
  const proxyCode = published(`${VENUS}/GovenorBravoV1.sol/GovernorBravoDelegatorV1.json`);
  const args = [timelock.address, token.address, deployer, logic.address, 3600, 10, share, deployer];
  const governor = node.at((await node.deploy(deployer, proxyCode, ...args)).address, code);
  await node.actAs(timelock.address, timelock, "setPendingAdmin", governor.address);
  await governor.send(deployer, "_initiate", alpha.governor.address);
  return { ...alpha, governor };
}

/** The deployer is the vetoer. */
async function deployNouns(setup: Setup): Promise<Contracts> {
  const { node, deployer } = setup;
  const nouns = (name: string) => published(`${NOUNS}/${name}__factory.js`);
  const token = await node.deploy(deployer, nouns("test/NounsTokenHarness"), ...Array(5).fill(deployer));
  const timelock = await node.deploy(deployer, nouns("governance/NounsDAOExecutor"), deployer, TIMELOCK_SECONDS);
  const code = nouns("governance/NounsDAOLogicV2");
  const logic = await node.deploy(deployer, code);
  const args = [timelock.address, token.address, deployer, deployer, logic.address, 5760, 10, 500, [2000, 2000, 0]];
  const governor = node.at((await node.deploy(deployer, nouns("governance/NounsDAOProxyV2"), ...args)).address, code);
  await handOver(setup, timelock, governor);
  async function give(account: string, amount: bigint) {
    for (let i = 0n; i < amount; i++) await token.send(deployer, "mintSeed", account, 0, 0, 0, 0, 0);
  }
  return { governor, token, timelock, give };
}

function deployTimelock({ node, deployer }: Setup, from: string): Promise<Deployed> {
  if (from === "compound")
    return node.deploy(deployer, published(`${UNISWAP}/Timelock.json`), deployer, TIMELOCK_SECONDS);
  const code = published(`${from}/build/contracts/TimelockController.json`);
  return node.deploy(deployer, code, TIMELOCK_SECONDS, [], [], ...(from === "oz4-early" ? [] : [deployer]));
}

async function handOver({ node, deployer }: Setup, timelock: Deployed, governor: Deployed): Promise<void> {
  if (timelock.abi.hasFunction("acceptAdmin")) {
    await node.actAs(timelock.address, timelock, "setPendingAdmin", governor.address);
    return node.actAs(governor.address, timelock, "acceptAdmin");
  }
  for (const role of ["PROPOSER_ROLE", "EXECUTOR_ROLE", "CANCELLER_ROLE"]) {
    if (timelock.abi.hasFunction(role)) await timelock.send(deployer, "grantRole", id(role), governor.address);
  }
}
