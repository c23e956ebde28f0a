import { readFileSync } from "node:fs";
import {
  ContractFactory,
  getCreateAddress,
  type Interface,
  JsonRpcSigner,
  parseEther,
  toQuantity,
  Wallet,
  ZeroAddress,
} from "ethers";
import solc from "solc";
import type { Address } from "../../governance/hex.ts";
import { loadArtifact } from "../../ignition/artifacts.ts";
import { localAccount, localProvider } from "../../sandbox/local-chain.ts";
import { deployLocalDao, type LocalDao } from "../../sandbox/local-dao.ts";

export const VOTES_PER_BLOCK = 20;
export const PROPOSER = localAccount(1).address;
/** More than Gavel or Ponder treats as the live end of a chain, so that all before them is history. */
export const BLOCKS_AFTER = 40;
const VOTERS_AT_ONCE = 25;
/** Given, because Hardhat would otherwise run each transaction many times to estimate it. */
const GAS = toQuantity(16_000_000);

export type CrowdedDao = Awaited<ReturnType<typeof deployCrowdedDao>>;

let compiled: ContractFactory | undefined;

function compileCrowd(): ContractFactory {
  const sources = { crowd: { content: readFileSync(new URL("Crowd.sol", import.meta.url), "utf8") } };
  const outputSelection = { crowd: { Crowd: ["abi", "evm.bytecode.object"] } };
  const settings = { evmVersion: "cancun", optimizer: { enabled: true }, outputSelection };
  const output = JSON.parse(solc.compile(JSON.stringify({ language: "Solidity", sources, settings })));
  return ContractFactory.fromSolidity(output.contracts.crowd.Crowd);
}

/** Mines one call, and costs the node nothing else. */
function mineCall({ node }: LocalDao, to: Address, abi: Interface, name: string, ...args: unknown[]) {
  return node.send("eth_sendTransaction", [{ from: PROPOSER, to, gas: GAS, data: abi.encodeFunctionData(name, args) }]);
}

/** Proposes to send nothing to the proposer, in any governor like this DAO's. */
export function mineProposal(dao: LocalDao, title: string, governor = dao.governor) {
  return mineCall(dao, governor, dao.contract.interface, "propose", [PROPOSER], [0], ["0x"], title);
}

/** As `mineProposal`, but ready to be sent from a new account, since many from one would be folded into a digest. */
export async function newcomersProposal({ node, contract, governor }: LocalDao, title: string) {
  const from = Wallet.createRandom().address;
  await node.send("hardhat_impersonateAccount", [from]);
  await node.send("hardhat_setBalance", [from, toQuantity(parseEther("1"))]);
  const data = contract.interface.encodeFunctionData("propose", [[PROPOSER], [0], ["0x"], title]);
  return () => node.send("eth_sendTransaction", [{ from, to: governor, gas: GAS, data }]);
}

/** One of our token DAOs, in which the proposer and each of `voters` contract accounts hold one token. */
export async function deployCrowdedDao(url: string, voters: number, voting: object = {}) {
  compiled ??= compileCrowd();
  const { interface: abi } = compiled;
  const signer = new JsonRpcSigner(localProvider(url), PROPOSER);
  const crowd = await (await compiled.connect(signer).deploy()).getAddress();
  const firstBlock = await signer.provider.getBlockNumber();
  const allocations = [
    { address: PROPOSER, amount: 1 },
    { address: crowd, amount: voters },
  ];
  const membership = { kind: "token", symbol: "GOV", allocations };
  const dao = await deployLocalDao(url, { name: "Bench", membership, voting });
  for (let left = voters; left > 0; left -= VOTERS_AT_ONCE) {
    await mineCall(dao, crowd, abi, "grow", dao.token, Math.min(left, VOTERS_AT_ONCE));
  }

  return {
    ...dao,
    firstBlock,

    /** The address of one of the crowd. */
    voterAt: (index: number) => getCreateAddress({ from: crowd, nonce: index + 1 }).toLowerCase(),
    /** Mines a block with the votes of the `group`th twenty voters. */
    voteInBlock: (id: bigint, group: number) =>
      mineCall(dao, crowd, abi, "vote", dao.governor, id, group * VOTES_PER_BLOCK, VOTES_PER_BLOCK),
    /** Mines a block with one vote in favour. It takes a crowd of three for each, since the other two choose otherwise. */
    voteAlone: (id: bigint, index: number) => mineCall(dao, crowd, abi, "vote", dao.governor, id, 3 * index + 1, 1),
  };
}

/** More governors on the same token and timelock, each a contract of its own. The first is the DAO's. */
export async function deployGovernors(dao: CrowdedDao, total: number): Promise<Address[]> {
  const { abi, bytecode } = await loadArtifact("GavelGovernor");
  const rules = [86_400, 604_800, 0, false, false, 0, 10, ZeroAddress];
  const { data } = await new ContractFactory(abi, bytecode).getDeployTransaction(
    "Bench",
    dao.token,
    dao.timelock,
    rules,
  );
  const first = await dao.node.getTransactionCount(PROPOSER);
  const governors = [dao.governor];
  for (let nonce = first; governors.length < total; nonce++) {
    await dao.node.send("eth_sendTransaction", [{ from: PROPOSER, gas: GAS, data }]);
    governors.push(getCreateAddress({ from: PROPOSER, nonce }).toLowerCase());
  }
  return governors;
}

/** Empty blocks. `hardhat_mine` is quicker, but leaves blocks that have no state and no parent hash. */
export async function mineBlocks({ node }: LocalDao, blocks: number): Promise<void> {
  for (let mined = 0; mined < blocks; mined++) await node.send("evm_mine", []);
}
