import { setTimeout as sleep } from "node:timers/promises";
import { Interface, type Result, toQuantity } from "ethers";
import type { Call } from "../../../chain/chain.ts";
import { postJson } from "../post-json.ts";
import type { Artifact } from "./artifacts.ts";

export interface Receipt {
  transactionHash: string;
  blockNumber: string;
  contractAddress: string;
  logs: { address: string; topics: string[]; data: string }[];
}

export interface Deployed {
  address: string;
  abi: Interface;
  read(name: string, ...args: unknown[]): Promise<Result>;
  send(from: string, name: string, ...args: unknown[]): Promise<Receipt>;
}

export type TestNode = ReturnType<typeof testNode>;

/** Drives a Hardhat chain through its unlocked accounts. It shares no code with the client under test. */
export function testNode(url: string) {
  async function rpc<Value>(method: string, ...params: unknown[]): Promise<Value> {
    // A kept-alive socket can be closed under a request when the machine is busy.
    const reply = await postJson(url, { jsonrpc: "2.0", id: 1, method, params }, { connection: "close" });
    const { result, error } = reply as { result: Value; error?: { message: string } };
    if (error) throw new Error(`${method}: ${error.message}`);
    return result;
  }

  async function send(from: string, { to, data, value = 0n }: Partial<Call>): Promise<Receipt> {
    const hash = await rpc("eth_sendTransaction", { from, to, data, value: toQuantity(value) });
    // Hardhat mines a transaction before it answers, and anvil just after.
    for (let tries = 0; tries < 1000; tries++) {
      const receipt = await rpc<Receipt | null>("eth_getTransactionReceipt", hash);
      if (receipt || !(await rpc("hardhat_getAutomine"))) return receipt as Receipt;
      await sleep(10);
    }
    throw new Error("The transaction was not mined.");
  }

  function at(address: string, artifact: Pick<Artifact, "abi">): Deployed {
    const abi = new Interface(artifact.abi);
    const call = (name: string, args: unknown[]) => ({ to: address, data: abi.encodeFunctionData(name, args) });
    return {
      address,
      abi,
      read: async (name, ...args) => abi.decodeFunctionResult(name, await rpc("eth_call", call(name, args), "latest")),
      send: (from, name, ...args) => send(from, call(name, args)),
    };
  }

  async function head(): Promise<{ number: number; timestamp: number }> {
    const block = await rpc<{ number: string; timestamp: string }>("eth_getBlockByNumber", "latest", false);
    return { number: Number(block.number), timestamp: Number(block.timestamp) };
  }

  async function mine(blocks = 1): Promise<void> {
    if (blocks > 0) await rpc("hardhat_mine", toQuantity(blocks));
  }

  return {
    rpc,
    send,
    at,
    head,
    mine,
    async deploy(from: string, artifact: Artifact, ...args: unknown[]): Promise<Deployed> {
      const data = artifact.bytecode + new Interface(artifact.abi).encodeDeploy(args).slice(2);
      return at((await send(from, { data })).contractAddress, artifact);
    },
    /** Mines a block at that time, unless the chain is already past it. */
    async reachTime(seconds: number): Promise<void> {
      if ((await head()).timestamp < seconds) await rpc("evm_mine", seconds);
    },
    balance: async (address: string) => BigInt(await rpc<string>("eth_getBalance", address, "latest")),
    /** Sends a transaction as a contract, and leaves it with no ETH. */
    async actAs(address: string, target: Deployed, name: string, ...args: unknown[]): Promise<void> {
      await rpc("hardhat_impersonateAccount", address);
      await rpc("hardhat_setBalance", address, toQuantity(10n ** 18n));
      await target.send(address, name, ...args);
      await rpc("hardhat_setBalance", address, "0x0");
    },
  };
}
