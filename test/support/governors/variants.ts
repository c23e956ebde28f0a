import { ZeroAddress } from "ethers";
import type { ClockKind } from "../../../governance/governor/profile.ts";
import { compiled, published } from "./artifacts.ts";
import { deployBuilder } from "./builder.ts";
import { deployNounsFork, nouns } from "./nouns.ts";
import { type Contracts, deployTimelock, handOver, type Setup, UNISWAP } from "./setup.ts";

const ETHER = 10n ** 18n;
const CLOCKS: ClockKind[] = ["block", "timestamp", "l1-block"];
const VENUS = "@venusprotocol/governance-contracts/artifacts/contracts/legacy";

interface Recipe {
  dialect: string;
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
  arbitrum: {
    dialect: "arbitrum",
    clock: "l1-block",
    share: 10n * ETHER,
    deploy: openZeppelin("ArbitrumGovernor", "oz4"),
  },
  bravo: { dialect: "bravo", clock: "block", share: 150_000n * ETHER, deploy: deployBravo },
  alpha: { dialect: "alpha", clock: "block", share: 10_000_000n * ETHER, deploy: deployAlpha },
  "nouns-v1": { dialect: "nouns", clock: "block", share: 1n, deploy: nouns(1) },
  nouns: { dialect: "nouns", clock: "block", share: 1n, deploy: nouns(2) },
  "nouns-v3": { dialect: "nouns", clock: "block", share: 1n, deploy: nouns(3) },
  "nouns-v4": { dialect: "nouns", clock: "block", share: 1n, deploy: nouns(4) },
  "lil-nouns": { dialect: "nouns", clock: "block", share: 1n, deploy: nouns(2, "@lilnounsdao") },
  builder: { dialect: "builder", clock: "timestamp", share: 1n, deploy: deployBuilder },
  optimism: { dialect: "optimism", clock: "block", share: 10n * ETHER, deploy: agora("ModuleGovernor", true) },
  agora1: { dialect: "agora1", clock: "block", share: 10n * ETHER, deploy: agora("ModuleGovernor") },
  agora2: { dialect: "agora2", clock: "block", share: 10n * ETHER, deploy: agora("HookedGovernor") },
  compound: { dialect: "compoundOz5", clock: "block", share: 25_000n * ETHER, deploy: deployCompound },
} satisfies Record<string, Recipe>;

/** Forks of our own writing that Gavel follows only in part, so the suites of `VARIANTS` leave them out. */
export const STAND_INS = {
  "nouns-fork": { dialect: "bravo", clock: "block", share: 1n, deploy: deployNounsFork },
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

/**
 * Its types are 0, plain; 1, with a quorum of 30% and 76% For; 2, approval; and 3, optimistic. The deployer is
 * Alligator.
 */
function agora(governorName: string, hasAlligator = false): Recipe["deploy"] {
  return async (setup) => {
    const { node, deployer, manager } = setup;
    const contracts = await openZeppelin(governorName, "oz4")(setup);
    const { governor } = contracts;
    const types = await node.deploy(deployer, await compiled("ProposalTypes"));
    const approval = await node.deploy(deployer, await compiled("ApprovalModule"));
    const optimistic = await node.deploy(deployer, await compiled("OptimisticModule"), governor.address);
    const terms = [
      [2000, 5100, "Default", ZeroAddress],
      [3000, 7600, "Supermajority", ZeroAddress],
      [2000, 0, "Approval", approval.address],
      [0, 0, "Optimistic", optimistic.address],
    ];
    for (const [typeId, type] of terms.entries()) await types.send(deployer, "setProposalType", typeId, ...type);
    await governor.send(deployer, "configure", types.address, manager, hasAlligator ? deployer : ZeroAddress);
    return { ...contracts, others: { types, approval, optimistic } };
  };
}

/** The deployer is both guardians. */
async function deployCompound(setup: Setup): Promise<Contracts> {
  const { node, deployer, share } = setup;
  const token = await node.deploy(deployer, published(`${UNISWAP}/Uni.json`), deployer, deployer, 2n ** 40n);
  const timelock = await deployTimelock(setup, "compound");
  const governor = await node.deploy(
    deployer,
    await compiled("CountedGovernor"),
    token.address,
    timelock.address,
    share,
  );
  await handOver(setup, timelock, governor);
  return { governor, token, timelock, give: (account, amount) => token.send(deployer, "transfer", account, amount) };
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
