import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, parse } from "node:path";
import { status } from "@nomicfoundation/ignition-core";
import { id } from "ethers";
import type { Chain } from "../../chain/chain.ts";
import type { Address, Hex } from "../../governance/hex.ts";
import { Refusal } from "../../governance/refusal.ts";
import { journalFile } from "../../ignition/artifacts.ts";
import type { DaoPlan } from "../../ignition/plan.ts";
import { mendJournal } from "../../ignition/resume.ts";

export interface Journal {
  dir: string;
  /** Ignition's ids of the steps that earlier runs finished. */
  done: string[];
  /** Whether an earlier run got as far as writing anything down. */
  begun: boolean;
}

const LOCAL_CHAINS = [31337, 1337];

/** Where the journal of this plan on this chain is, beside the DAO file. Another plan or deployer has another. */
export async function journalDirOf(chain: Chain, file: string, dao: DaoPlan, deployer: Address): Promise<string> {
  // A local chain keeps its id when it restarts, but not its first block.
  const genesis = LOCAL_CHAINS.includes(chain.id) ? (await chain.block(0))?.hash : null;
  const identity = JSON.stringify([dao, deployer, genesis], (_, value) =>
    typeof value === "bigint" ? `${value}` : value,
  );
  const { dir: folder, name } = parse(file);
  return join(folder, "deployments", `${name}-${chain.id}-${id(identity).slice(2, 10)}`);
}

function isRunning(pid: number): boolean {
  try {
    return pid > 0 && pid !== process.pid && process.kill(pid, 0);
  } catch {
    return false;
  }
}

/** Keeps a second command from sending the same steps. Returns the way to let go. */
export function lockJournal(dir: string): () => void {
  const path = join(dir, "running.pid");
  mkdirSync(dir, { recursive: true });
  const pid = existsSync(path) ? Number(readFileSync(path, "utf8")) : null;
  if (pid !== null && isRunning(pid)) {
    throw new Refusal(
      `Process ${pid} is deploying this DAO. Wait for it, or if that is something else, delete ${path}.`,
    );
  }
  if (pid !== null) rmSync(path);
  writeFileSync(path, `${process.pid}`, { flag: "wx" });
  return () => rmSync(path, { force: true });
}

export const hasBegun = (dir: string) => existsSync(journalFile(dir));

/** What earlier runs have done. It mends the journal, so that must be locked. */
export async function readJournal(chain: Chain, dir: string): Promise<Journal> {
  await mendJournal(dir);
  if (!hasBegun(dir)) return { dir, done: [], begun: false };

  const { successful, contracts } = await status(dir);
  for (const { address } of Object.values(contracts)) {
    if ((await chain.request<Hex>("eth_getCode", [address, "latest"])) !== "0x") continue;
    throw new Refusal(
      `${dir} records a contract at ${address}, but the node has none. Delete that folder to start over.`,
    );
  }
  return { dir, done: successful, begun: true };
}
