import { HDNodeWallet, JsonRpcProvider } from "ethers";
import { loadHardhat } from "./load-hardhat.ts";

/** Hardhat's own, known to everyone. These accounts must never hold anything of value. */
const MNEMONIC = "test test test test test test test test test test test junk";
const LOCAL_CHAIN_ID = 31337;

export interface LocalChain {
  url: string;
  close(): Promise<void>;
}

/**
 * Starts a Hardhat chain on loopback with its usual twenty funded accounts. It mines a block per transaction. `rules`
 * are more of Hardhat's settings for a network.
 */
export async function startLocalChain({
  chainId = LOCAL_CHAIN_ID,
  port = 0,
  initialDate = new Date(),
  rules = {},
} = {}): Promise<LocalChain> {
  const networks = { local: { type: "edr-simulated" as const, chainId, initialDate, ...rules } };
  const { createHardhatRuntimeEnvironment } = await loadHardhat();
  // Hardhat wants a project, and would look for one in the working folder.
  const hardhat = await createHardhatRuntimeEnvironment({ networks }, {}, import.meta.dirname);
  const server = await hardhat.network.createServer("local", "127.0.0.1", port);
  const listening = await server.listen();
  return { url: `http://127.0.0.1:${listening.port}`, close: () => server.close() };
}

let accounts: HDNodeWallet | undefined;

/** The key of one of a local chain's funded accounts. */
export function localAccount(index: number): HDNodeWallet {
  accounts ??= HDNodeWallet.fromPhrase(MNEMONIC, undefined, "m/44'/60'/0'/0");
  return accounts.deriveChild(index);
}

/** An ethers provider that neither caches nor batches, so it sees each block as soon as it is mined. */
export function localProvider(url: string, chainId = LOCAL_CHAIN_ID): JsonRpcProvider {
  return new JsonRpcProvider(url, chainId, { staticNetwork: true, cacheTimeout: -1, batchMaxCount: 1 });
}

export async function chainTime(node: JsonRpcProvider): Promise<number> {
  return Number((await node.send("eth_getBlockByNumber", ["latest", false])).timestamp);
}

/** Mines a block at that time, unless the chain is already past it. */
export async function reachTime(node: JsonRpcProvider, unixSeconds: number | bigint): Promise<void> {
  const ahead = Number(unixSeconds) - (await chainTime(node));
  if (ahead > 0) await node.send("evm_mine", [Number(unixSeconds)]);
}
