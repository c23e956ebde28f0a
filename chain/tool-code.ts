import { readFileSync } from "node:fs";
import type { Hex } from "../governance/hex.ts";

interface Code {
  bytecode: Hex;
  deployedBytecode: Hex;
}

const loaded = new Map<string, Code>();

/** The compiled code of a contract in a folder of contracts/. Those in tools only ever run inside an `eth_call`. */
export function toolCode(name: string, folder = "tools"): Code {
  const path = `artifacts/contracts/${folder}/${name}.sol/${name}.json`;
  const read = (): Code =>
    JSON.parse(readFileSync(new URL(path, import.meta.resolve("gavel-bot/package.json")), "utf8"));
  const { bytecode, deployedBytecode } = loaded.get(path) ?? read();
  loaded.set(path, { bytecode, deployedBytecode });
  return { bytecode, deployedBytecode };
}
