// Ignition gives up for good on a step that failed or timed out, on a file that was half written, and if it stops
// between sending a transaction and writing down its hash. This mends its journal so that the next run goes on.
import { existsSync } from "node:fs";
import { readFile, rename, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import {
  type EIP1193Provider,
  type IgnitionModule,
  status,
  trackTransaction,
  wipe,
} from "@nomicfoundation/ignition-core";
import { Transaction } from "ethers";
import { z } from "zod";
import type { Hex } from "../governance/hex.ts";
import { Refusal } from "../governance/refusal.ts";
import { builtFor, journalFile } from "./artifacts.ts";

const COPY = "last-transaction.hex";

const LOOK_UPS = 5;
const PAUSE_MS = 1000;

/** Hardhat's errors HHE10402 and HHE10403: the deployer's latest transactions are not yet deep enough. */
const awaitsBlocks = z.object({ number: z.literal([10402, 10403]) });

/** Hardhat's error HHE10410. */
const transactionLost = z.object({
  number: z.literal(10410),
  messageArguments: z.object({ futureId: z.string(), nonce: z.number() }),
});

const entry = z.looseObject({ type: z.string(), futureId: z.string().optional(), nonce: z.number().optional() });
type Entry = z.output<typeof entry>;

export async function writeWhole(path: string, text: string): Promise<void> {
  await writeFile(`${path}.new`, text, { flush: true });
  await rename(`${path}.new`, path);
}

/** Keeps each transaction before it is sent, so that the next run can find out what became of it. */
export const keepCopy = (journalDir: string, signed: Hex) => writeWhole(join(journalDir, COPY), signed);

async function readCopy(journalDir: string): Promise<Transaction | null> {
  const path = join(journalDir, COPY);
  return existsSync(path) ? Transaction.from(await readFile(path, "utf8")) : null;
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** A raised fee that was sent and not written down. Once mined, Ignition would take it for another's, and send the step again. */
function unrecordedBump(entries: Entry[], copy: Transaction | null): Entry[] {
  const sent = entries.filter(({ type }) => type === "TRANSACTION_SEND");
  const prepared = entries.findLast(({ type }) => type === "TRANSACTION_PREPARE_SEND");
  const earlier = sent.findLast(({ futureId, nonce }) => futureId === prepared?.futureId && nonce === copy?.nonce);
  if (!earlier || !copy?.hash || JSON.stringify(sent).includes(copy.hash)) return [];
  const isOpen = entries
    .slice(entries.indexOf(earlier))
    .every(({ type, futureId }) => futureId !== earlier.futureId || !/CONFIRM|COMPLETE|TIMEOUT|WIPE/.test(type));
  return isOpen ? [{ ...earlier, transaction: { ...(earlier.transaction as object), hash: copy.hash } }] : [];
}

/**
 * A transaction that is not known to be mined may yet be, or may just have been. So its step goes back to waiting for
 * it, whatever came of it since: a timeout, or a higher fee that was refused.
 */
function backToWaiting(entries: Entry[]): Entry[] {
  const waitsFrom = new Map<string | undefined, number>();
  for (const [at, { type, futureId }] of entries.entries()) {
    if (type === "TRANSACTION_SEND") waitsFrom.set(futureId, at);
    else if (/CONFIRM|REPLACED|WIPE/.test(type)) waitsFrom.delete(futureId);
  }
  return entries.filter(({ futureId }, at) => at <= (waitsFrom.get(futureId) ?? Infinity));
}

/** Makes a journal fit to resume, and tells how often its fees have been raised. It sends nothing. */
export async function mendJournal(journalDir: string): Promise<{ feeBumps: number }> {
  const path = journalFile(journalDir);
  if (!existsSync(path)) return { feeBumps: 0 };
  const lines = (await readFile(path, "utf8")).split("\n").filter(Boolean);
  if (parsed(lines.at(-1) ?? "") === undefined) lines.pop();
  const all = lines.map((line) => entry.safeParse(parsed(line)).data);
  const whole = all.filter((it) => it !== undefined);
  if (whole.length < all.length)
    throw new Refusal(`${path} is damaged. Restore it from a copy, or move its folder away to start over.`);
  if (whole.length === 0) return rm(path).then(() => ({ feeBumps: 0 }));

  const entries = backToWaiting([...whole, ...unrecordedBump(whole, await readCopy(journalDir))]);
  await writeWhole(path, entries.map((it) => `\n${JSON.stringify(it)}`).join(""));

  // Any other step that failed, or was stopped before it had a nonce, has changed nothing on the chain.
  const { failed, started, contracts } = await status(journalDir);
  const lastOf = (id: string, type: RegExp) => entries.findLastIndex((it) => it.futureId === id && type.test(it.type));
  const unsent = started.filter((id) => lastOf(id, /^TRANSACTION_/) < lastOf(id, /_INITIALIZE$/));
  const { artifactResolver } = await builtFor(journalDir);
  for (const id of [...failed.map(({ futureId }) => futureId), ...unsent]) await wipe(journalDir, artifactResolver, id);
  const addresses = Object.values(contracts).map(({ id, address }) => [id, address]);
  await writeWhole(join(journalDir, "deployed_addresses.json"), JSON.stringify(Object.fromEntries(addresses), null, 2));
  return { feeBumps: entries.filter(({ type }) => type === "ONCHAIN_INTERACTION_BUMP_FEES").length };
}

/** A node may not show a transaction while it mines it, and one of several behind a URL may lag. */
async function isKnown(provider: EIP1193Provider, hash: Hex): Promise<boolean> {
  for (let tries = 0; tries < LOOK_UPS; tries++) {
    if (await provider.request({ method: "eth_getTransactionByHash", params: [hash] })) return true;
    await setTimeout(PAUSE_MS);
  }
  return false;
}

/** Whether a run that ended with `error` is worth repeating, once a lost transaction is found or the chain has caught up. */
export async function recover(error: unknown, journalDir: string, provider: EIP1193Provider): Promise<boolean> {
  if (awaitsBlocks.safeParse(error).success) return setTimeout(PAUSE_MS, true);
  const lost = transactionLost.safeParse(error).data?.messageArguments;
  if (!lost) return false;

  const copy = await readCopy(journalDir);
  if (copy?.hash && copy.nonce === lost.nonce) {
    // The same bytes cannot be mined twice, whereas a fresh transaction could repeat an allocation still on its way.
    // The node refuses them if it has them already, so only the look-up below tells.
    await provider.request({ method: "eth_sendRawTransaction", params: [copy.serialized] }).catch(() => null);
    if (await isKnown(provider, copy.hash)) {
      await trackTransaction(journalDir, copy.hash, provider);
      return true;
    }
  }
  await wipe(journalDir, (await builtFor(journalDir)).artifactResolver, lost.futureId);
  return true;
}

/**
 * The part of a module that a journal has begun, or `null` if all of that is finished. It is run by itself first:
 * Ignition counts on from the last nonce that it still waits for, though later ones may have been confirmed.
 */
export async function begunPart(module: IgnitionModule, journalDir: string): Promise<IgnitionModule | null> {
  if (!existsSync(journalFile(journalDir))) return null;
  const { started, successful } = await status(journalDir);
  const futures = [...module.futures].filter(({ id }) => started.includes(id) || successful.includes(id));
  return started.length > 0
    ? { id: module.id, submodules: module.submodules, futures: new Set(futures), results: {} }
    : null;
}
