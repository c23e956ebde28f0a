import { Interface, parseEther } from "ethers";
import type { CreatedProposal } from "../../../governance/governor/proposal.ts";
import type { Action } from "../../../governance/proposals/proposal.ts";
import { compiled, published } from "./artifacts.ts";
import type { Deployed, TestNode } from "./node.ts";
import { type Contracts, handOver, type Setup, TIMELOCK_SECONDS } from "./setup.ts";

const VIA_IR = { optimizer: { enabled: true, runs: 1 }, viaIR: true };
/** The quorum is 20% of the supply, plus half of the share that votes Against, up to 60%. */
const RISING_QUORUM = [2000, 6000, 500_000];

const codeOf = (name: string, scope = "@nouns") =>
  published(`${scope}/contracts/dist/typechain/factories/contracts/${name}__factory.js`);

/** The stand-in's own ABI. */
export const laterLogic = () => compiled("NounsLaterLogic", VIA_IR);

/** Puts a later version behind a Nouns proxy, and returns the governor with that version's ABI. */
export async function upgradeNouns(
  { node, deployer }: { node: TestNode; deployer: string },
  address: string,
  version: number,
  { firstTimelock = `0x${"0".repeat(40)}`, switchId = 0 } = {},
): Promise<Deployed> {
  const v2 = codeOf("governance/NounsDAOLogicV2");
  const older = await node.deploy(deployer, v2);
  const later = version > 2 && (await laterLogic());
  const logic = later
    ? await node.deploy(deployer, later, older.address, version === 4, firstTimelock, switchId)
    : older;
  await node.at(address, codeOf("governance/NounsDAOProxy")).send(deployer, "_setImplementation", logic.address);
  const own = later ? new Interface(later.abi).fragments.filter(({ type }) => type === "function") : [];
  const isReplaced = (format: string) => own.some((fragment) => fragment.format() === format);
  const inherited = new Interface(v2.abi).fragments.filter(
    (fragment) => fragment.type !== "function" || !isReplaced(fragment.format()),
  );
  return node.at(address, { abi: [...own, ...inherited] });
}

/** The deployer is the vetoer and the proxy's admin. From V3 on, the DAO's `first` timelock is another than its own. */
export function nouns(version: number, scope?: string) {
  return async (setup: Setup): Promise<Contracts> => {
    const { node, deployer } = setup;
    const harness = codeOf("test/NounsTokenHarness", scope);
    const token = await node.deploy(deployer, harness, ...new Interface(harness.abi).deploy.inputs.map(() => deployer));
    const newTimelock = () =>
      node.deploy(deployer, codeOf("governance/NounsDAOExecutor", scope), deployer, TIMELOCK_SECONDS);
    const timelock = await newTimelock();
    const code = codeOf(`governance/NounsDAOLogicV${Math.min(version, 2)}`, scope);
    const logic = await node.deploy(deployer, code);
    const args = [
      timelock.address,
      token.address,
      deployer,
      deployer,
      logic.address,
      5760,
      10,
      500,
      version === 1 ? 2000 : RISING_QUORUM,
    ];
    const proxy = await node.deploy(
      deployer,
      codeOf(`governance/NounsDAOProxy${version === 1 ? "" : "V2"}`, scope),
      ...args,
    );
    const first = version > 2 ? await newTimelock() : null;
    const governor = first
      ? await upgradeNouns(setup, proxy.address, version, { firstTimelock: first.address })
      : node.at(proxy.address, code);
    for (const each of [timelock, first]) if (each) await handOver(setup, each, governor);

    async function give(account: string, amount: bigint) {
      for (let i = 0n; i < amount; i++) await token.send(deployer, "mintSeed", account, 0, 0, 0, 0, 0);
    }
    return { governor, token, timelock, give, ...(first && { others: { first } }) };
  };
}

export const payment = (target: string, ether: string): Action => ({
  target,
  value: parseEther(ether),
  signature: "",
  calldata: "0x",
});

/** Edits a proposal as its proposer, with whichever of the three functions fits. */
export function edit(
  { contracts: { governor } }: { contracts: { governor: Deployed } },
  { id, proposer }: CreatedProposal,
  { actions, text }: { actions?: Action[]; text?: string },
  message = "",
) {
  if (!actions) return governor.send(proposer, "updateProposalDescription", id, text, message);
  const lists = (["target", "value", "signature", "calldata"] as const).map((key) =>
    actions.map((action) => action[key]),
  );
  if (text === undefined) return governor.send(proposer, "updateProposalTransactions", id, ...lists, message);
  return governor.send(proposer, "updateProposal", id, ...lists, text, message);
}

export async function deployNounsFork(setup: Setup): Promise<Contracts> {
  const contracts = await nouns(2)(setup);
  const proxy = setup.node.at(contracts.governor.address, codeOf("governance/NounsDAOProxy"));
  const [v2] = await proxy.read("implementation");
  const logic = await setup.node.deploy(setup.deployer, await compiled("NounsFork"), v2);
  await proxy.send(setup.deployer, "_setImplementation", logic.address);
  return contracts;
}
