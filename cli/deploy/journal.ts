import { existsSync } from "node:fs";
import { join, parse } from "node:path";
import { status } from "@nomicfoundation/ignition-core";
import { id } from "ethers";
import type { Chain } from "../../chain/chain.ts";
import type { Address, Hex } from "../../governance/hex.ts";
import { Refusal } from "../../governance/refusal.ts";
import type { DaoPlan } from "../../ignition/plan.ts";

export interface Journal {
  dir: string;
  /** Ignition's ids of the steps that earlier runs finished. */
  done: string[];
  /** Whether an earlier run got as far as writing anything down. */
  begun: boolean;
}

const LOCAL_CHAINS = [31337, 1337];

/** The journal of this plan on this chain, beside the DAO file. Another plan or deployer has another journal. */
export async function findJournal(chain: Chain, file: string, dao: DaoPlan, deployer: Address): Promise<Journal> {
  // A local chain keeps its id when it restarts, but not its first block.
  const genesis = LOCAL_CHAINS.includes(chain.id) ? (await chain.block(0))?.hash : null;
  const identity = JSON.stringify([dao, deployer, genesis], (_, value) =>
    typeof value === "bigint" ? `${value}` : value,
  );
  const { dir: folder, name } = parse(file);
  const dir = join(folder, "deployments", `${name}-${chain.id}-${id(identity).slice(2, 10)}`);
  if (!existsSync(join(dir, "journal.jsonl"))) return { dir, done: [], begun: false };

  const { successful, contracts } = await status(dir);
  for (const { address } of Object.values(contracts)) {
    if ((await chain.request<Hex>("eth_getCode", [address, "latest"])) !== "0x") continue;
    throw new Refusal(
      `${dir} records a contract at ${address}, but the node has none. Delete that folder to start over.`,
    );
  }
  return { dir, done: successful, begun: true };
}
