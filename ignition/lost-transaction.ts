// Ignition gives up for good if it stops between sending a transaction and writing down its hash. Keeping a copy of
// each before it is sent lets the next run find out what became of it.
import { existsSync } from "node:fs";
import { readFile, rename, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { type EIP1193Provider, trackTransaction, wipe } from "@nomicfoundation/ignition-core";
import { Transaction } from "ethers";
import { z } from "zod";
import type { Hex } from "../governance/hex.ts";
import { artifactResolver } from "./artifacts.ts";

const COPY = "last-transaction.hex";

/** Hardhat's error HHE10410. */
const transactionLost = z.object({
  number: z.literal(10410),
  messageArguments: z.object({ futureId: z.string(), nonce: z.number() }),
});

export async function keepCopy(journalDir: string, signed: Hex): Promise<void> {
  const path = join(journalDir, COPY);
  await writeFile(`${path}.new`, signed, { flush: true });
  await rename(`${path}.new`, path);
}

/** If `error` says that a transaction was lost, mends the journal and returns true. */
export async function recoverLost(error: unknown, journalDir: string, provider: EIP1193Provider): Promise<boolean> {
  const lost = transactionLost.safeParse(error).data?.messageArguments;
  if (!lost) return false;

  const path = join(journalDir, COPY);
  const copy = existsSync(path) ? Transaction.from(await readFile(path, "utf8")) : null;
  if (copy?.hash && copy.nonce === lost.nonce) {
    // The same bytes cannot be mined twice, whereas a fresh transaction could repeat an allocation still on its way.
    // The node refuses them if it has them already, so only the look-up below tells.
    await provider.request({ method: "eth_sendRawTransaction", params: [copy.serialized] }).catch(() => null);
    if (await provider.request({ method: "eth_getTransactionByHash", params: [copy.hash] })) {
      await trackTransaction(journalDir, copy.hash, provider);
      return true;
    }
  }
  await wipe(journalDir, artifactResolver, lost.futureId);
  return true;
}
