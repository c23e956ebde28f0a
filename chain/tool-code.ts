import { readFileSync } from "node:fs";
import type { Hex } from "../governance/hex.ts";

/** The compiled code of a contract in a folder of contracts/. Those in tools only ever run inside an `eth_call`. */
export function toolCode(name: string, folder = "tools"): { bytecode: Hex; deployedBytecode: Hex } {
  const file = new URL(
    `artifacts/contracts/${folder}/${name}.sol/${name}.json`,
    import.meta.resolve("gavel-bot/package.json"),
  );
  return JSON.parse(readFileSync(file, "utf8"));
}
