import { readFileSync } from "node:fs";
import type { Hex } from "../governance/hex.ts";

/** The compiled code of a contract in contracts/tools, which only ever runs inside an `eth_call`. */
export function toolCode(name: string): { bytecode: Hex; deployedBytecode: Hex } {
  const file = new URL(
    `artifacts/contracts/tools/${name}.sol/${name}.json`,
    import.meta.resolve("gavel-bot/package.json"),
  );
  return JSON.parse(readFileSync(file, "utf8"));
}
