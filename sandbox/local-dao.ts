import { Contract, id as hashText, type InterfaceAbi, type JsonRpcProvider, JsonRpcSigner, parseEther } from "ethers";
import type { BasicChoice } from "../governance/ballots/basic.ts";
import type { Address, Hex } from "../governance/hex.ts";
import { loadArtifact } from "../ignition/artifacts.ts";
import { parseDaoFile } from "../ignition/dao-file.ts";
import { deployDao } from "../ignition/deploy-dao.ts";
import { localAccount, localProvider, reachTime } from "./local-chain.ts";

const SUPPORT: Record<BasicChoice, number> = { against: 0, for: 1, abstain: 2 };

export interface LocalCall {
  to: Address;
  value?: bigint;
  data?: Hex;
}

export interface LocalProposal {
  id: bigint;
  /** The arguments of `queue`, `execute` and `cancel`. */
  args: unknown[];
}

export type LocalDao = Awaited<ReturnType<typeof deployLocalDao>>;

/** Sends a call from one of a local chain's unlocked accounts. It is mined by the time this resolves. */
export async function sendAs(
  node: JsonRpcProvider,
  from: Address,
  contract: Contract,
  name: string,
  ...args: unknown[]
) {
  const transaction = await contract.getFunction(name).populateTransaction(...args);
  return new JsonRpcSigner(node, from).sendUncheckedTransaction(transaction);
}

/** Deploys one of our DAOs on a local chain as `gavel deploy` would, funds its treasury, and gives ways to drive it. */
export async function deployLocalDao(url: string, file: unknown, treasuryEther = "10") {
  const node = localProvider(url);
  const { address: deployer, privateKey } = localAccount(0);
  const addresses = await deployDao({ rpcUrl: url, privateKey, dao: parseDaoFile(file, { deployer }) });
  const governor = new Contract(addresses.governor, (await loadArtifact("GavelGovernor")).abi as InterfaceAbi, node);
  await new JsonRpcSigner(node, deployer).sendUncheckedTransaction({
    to: addresses.timelock,
    value: parseEther(treasuryEther),
  });

  const read = (name: string, id: bigint): Promise<bigint> => governor.getFunction(name)(id);
  const step =
    (name: string) =>
    (proposal: LocalProposal, from = deployer) =>
      sendAs(node, from, governor, name, ...proposal.args);

  return {
    ...addresses,
    node,
    contract: governor,

    async propose(from: Address, description: string, calls: LocalCall[] = [{ to: deployer }]): Promise<LocalProposal> {
      const lists = [
        calls.map(({ to }) => to),
        calls.map(({ value = 0n }) => value),
        calls.map(({ data = "0x" }) => data),
      ];
      await sendAs(node, from, governor, "propose", ...lists, description);
      const args = [...lists, hashText(description)];
      return { id: await governor.getFunction("getProposalId")(...args), args };
    },
    vote: ({ id }: LocalProposal, from: Address, choice: BasicChoice, reason = "") =>
      sendAs(node, from, governor, "castVoteWithReason", id, SUPPORT[choice], reason),
    openVoting: async ({ id }: LocalProposal) => reachTime(node, (await read("proposalSnapshot", id)) + 1n),
    closeVoting: async ({ id }: LocalProposal) => reachTime(node, (await read("proposalDeadline", id)) + 1n),
    reachEta: async ({ id }: LocalProposal) => reachTime(node, await read("proposalEta", id)),
    queue: step("queue"),
    execute: step("execute"),
    cancel: step("cancel"),
  };
}
