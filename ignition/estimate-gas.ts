import {
  type ArgumentType,
  type Future,
  FutureType,
  isAccountRuntimeValue,
  isFuture,
} from "@nomicfoundation/ignition-core";
import { concat, Interface } from "ethers";
import type { Address, Hex } from "../governance/hex.ts";
import { loadArtifact } from "./artifacts.ts";
import { daoModule } from "./dao-module.ts";
import type { DaoPlan } from "./plan.ts";
import type { RpcNode } from "./rpc-node.ts";

// A call cannot be estimated before its contract exists, so these are measured on a local chain and rounded up.
const CALL_GAS = 55_000n;
const FIRST_MINT_GAS = 75_000n;
const ENTRY_GAS: Record<string, bigint> = {
  allocate: 110_000n,
  addMembers: 110_000n,
  mint: 135_000n,
  addToAllowlist: 26_000n,
};

/** The gas of each transaction that deploys this DAO, by Ignition's id for it. It errs on the high side. */
export async function estimateGas(node: RpcNode, dao: DaoPlan, deployer: Address): Promise<Map<string, bigint>> {
  const gas = new Map<string, bigint>();
  for (const future of daoModule(dao).futures) gas.set(future.id, await gasOf(node, future, deployer));
  return gas;
}

async function gasOf(node: RpcNode, future: Future, deployer: Address): Promise<bigint> {
  if (future.type === FutureType.NAMED_ARTIFACT_CONTRACT_DEPLOYMENT) {
    const { abi, bytecode } = await loadArtifact(future.contractName);
    // The constructors only store the addresses of the other contracts, so any address will do.
    const standIn = (arg: ArgumentType) => (isFuture(arg) || isAccountRuntimeValue(arg) ? deployer : arg);
    const data = concat([bytecode, new Interface(abi).encodeDeploy(future.constructorArgs.map(standIn))]);
    return BigInt(await node.request<Hex>("eth_estimateGas", [{ from: deployer, data }]));
  }
  if (future.type !== FutureType.CONTRACT_CALL || !Array.isArray(future.args[0])) return CALL_GAS;
  return CALL_GAS + FIRST_MINT_GAS + BigInt(future.args[0].length) * (ENTRY_GAS[future.functionName] ?? 0n);
}
