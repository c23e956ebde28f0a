import { type JsonRpcProvider, Transaction } from "ethers";

/** Enough to mine a Hardhat chain again, with the same hashes. */
export interface SavedChain {
  startedAt: number;
  /** Hardhat's defaults move on, and the hashes depend on them. */
  rules: { hardfork: string; blockGasLimit: number };
  blocks: { time: number; hash: string; transactions: string[] }[];
}

/** Only for a chain that was changed by nothing but signed transactions and time. */
export async function saveChain(node: JsonRpcProvider, hardfork: string): Promise<SavedChain> {
  const numbers = Array.from({ length: (await node.getBlockNumber()) + 1 }, (_, number) => number);
  const [genesis, ...blocks] = await Promise.all(numbers.map((number) => node.getBlock(number, true)));
  return {
    startedAt: genesis.timestamp * 1000,
    rules: { hardfork, blockGasLimit: Number(genesis.gasLimit) },
    blocks: blocks.map(({ timestamp, hash, prefetchedTransactions }) => ({
      time: timestamp,
      hash,
      transactions: prefetchedTransactions.map((transaction) => Transaction.from(transaction).serialized),
    })),
  };
}

/** Mines the saved blocks on a new chain that has the saved start and rules. */
export async function replayChain(node: JsonRpcProvider, { blocks }: SavedChain): Promise<void> {
  await node.send("evm_setAutomine", [false]);
  for (const [index, { time, hash, transactions }] of blocks.entries()) {
    for (const signed of transactions) await node.send("eth_sendRawTransaction", [signed]);
    await node.send("evm_mine", [time]);
    // Gavel would take another hash for a reorg, and read again what the release had stored.
    const mined = await node.getBlock("latest");
    if (mined.hash !== hash) throw new Error(`Block ${index + 1} was replayed as ${mined.hash}, not ${hash}.`);
  }
  await node.send("evm_setAutomine", [true]);
}
