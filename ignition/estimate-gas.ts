import {
  type ArgumentType,
  type Future,
  FutureType,
  isAccountRuntimeValue,
  isFuture,
} from "@nomicfoundation/ignition-core";
import { concat, getBytes, Interface } from "ethers";
import type { Address, Hex } from "../governance/hex.ts";
import { type Measured, repriced, slotGasBy } from "../governance/launch/slot-gas.ts";
import { builtFor, loadArtifact } from "./artifacts.ts";
import { daoModule } from "./dao-module.ts";
import type { DaoPlan } from "./plan.ts";
import type { RpcNode } from "./rpc-node.ts";

// A call cannot be estimated before its contract exists, so these are measured on a local chain and rounded up.
// Only the price of their storage is asked of the node.
const CALL_GAS: Measured = [55_000n, 1n];
const FIRST_MINT_GAS: Measured = [75_000n, 3n];
const ENTRY_GAS: Record<string, Measured> = {
  allocate: [110_000n, 4n],
  addMembers: [110_000n, 4n],
  mint: [135_000n, 5n],
  addToAllowlist: [26_000n, 1n],
};

/** The gas of each transaction that deploys this DAO, by Ignition's id for it. It errs on the high side. */
export async function estimateGas(
  node: RpcNode,
  dao: DaoPlan,
  deployer: Address,
  journalDir?: string,
): Promise<Map<string, bigint>> {
  const slotGas = await slotGasBy((data) => node.request("eth_estimateGas", [{ from: deployer, data }]));
  const gas = new Map<string, bigint>();
  let vesting: bigint | undefined;
  for (const future of daoModule(dao, await builtFor(journalDir)).futures) {
    if ("contractName" in future && future.contractName === "GavelVesting") {
      vesting ??= await vestingGas(gas, slotGas);
      gas.set(future.id, vesting);
    } else gas.set(future.id, await gasOf(node, future, deployer, slotGas));
  }
  return gas;
}

/** Its constructor calls the token, which is not there yet. So its code is priced like the timelock's. */
async function vestingGas(known: Map<string, bigint>, slotGas: bigint): Promise<bigint> {
  const sizeOf = async (name: string) => BigInt((await loadArtifact(name)).bytecode.length);
  const code =
    ((known.get("Dao#timelock") ?? 0n) * (await sizeOf("GavelVesting"))) / (await sizeOf("TimelockController"));
  return code + repriced(FIRST_MINT_GAS, slotGas);
}

/** EIP-7623's price, which a call that does little but carry bytes pays. */
function calldataGas(data: string): bigint {
  return getBytes(data).reduce((gas, byte) => gas + (byte === 0 ? 10n : 40n), 0n);
}

async function gasOf(node: RpcNode, future: Future, deployer: Address, slotGas: bigint): Promise<bigint> {
  if (future.type === FutureType.NAMED_ARTIFACT_CONTRACT_DEPLOYMENT) {
    const { abi, bytecode } = await loadArtifact(future.contractName);
    // The constructors only store the addresses of the other contracts, so any address will do.
    const standIn = (arg: ArgumentType) => (isFuture(arg) || isAccountRuntimeValue(arg) ? deployer : arg);
    const data = concat([bytecode, new Interface(abi).encodeDeploy(future.constructorArgs.map(standIn))]);
    return BigInt(await node.request<Hex>("eth_estimateGas", [{ from: deployer, data }]));
  }
  const call = repriced(CALL_GAS, slotGas);
  if (future.type === FutureType.CONTRACT_CALL && future.functionName === "publishAllocations") {
    return 2n * call + calldataGas(String(future.args[0]));
  }
  if (future.type !== FutureType.CONTRACT_CALL || !Array.isArray(future.args[0])) return call;
  const entry = repriced(ENTRY_GAS[future.functionName] ?? [0n, 0n], slotGas);
  return call + repriced(FIRST_MINT_GAS, slotGas) + BigInt(future.args[0].length) * entry;
}
