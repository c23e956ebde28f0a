import { execFile } from "node:child_process";
import { createHash, randomUUID } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import type { InterfaceAbi } from "ethers";

export interface Artifact {
  abi: InterfaceAbi;
  bytecode: string;
}

const ROOT = dirname(fileURLToPath(import.meta.resolve("gavel-bot/package.json")));
const THIRD_PARTY = join(ROOT, "test/third-party");
const CACHE = join(ROOT, "cache/third-party");
const SETTINGS = { optimizer: { enabled: true, runs: 1 } };
const require = createRequire(join(THIRD_PARTY, "package.json"));
const compiling = new Map<string, Promise<Artifact>>();

/**
 * Bytecode that an npm package ships: Hardhat's or Foundry's JSON, or a TypeChain factory, by its `name` where there
 * are several.
 */
export function published(path: string, name?: string): Artifact {
  const exported = require(path);
  const { abi, bytecode: given } = path.endsWith(".json")
    ? exported
    : name
      ? exported[name]
      : Object.values(exported)[0];
  const bytecode = given.object ?? given;
  return { abi, bytecode: bytecode.startsWith("0x") ? bytecode : `0x${bytecode}` };
}

/** A contract of `test/third-party/contracts`, compiled when first needed and kept under `cache/`. */
export function compiled(name: string, settings: object = SETTINGS): Promise<Artifact> {
  const artifact = compiling.get(name) ?? loadOrCompile(name, settings);
  compiling.set(name, artifact);
  return artifact;
}

/** A source, and those of this folder that it imports. */
function withImports(content: string): string[] {
  const imported = [...content.matchAll(/from "(contracts\/\w+\.sol)"/g)];
  return [content, ...imported.flatMap(([, path = ""]) => withImports(readFileSync(join(THIRD_PARTY, path), "utf8")))];
}

async function loadOrCompile(name: string, settings: object): Promise<Artifact> {
  const content = readFileSync(join(THIRD_PARTY, "contracts", `${name}.sol`), "utf8");
  const versions = ["solc", "solc-early", "@openzeppelin/contracts", "oz4", "oz4-early"].map(
    (dependency) => require(`${dependency}/package.json`).version,
  );
  const hash = createHash("sha256").update(JSON.stringify([withImports(content), versions, settings]));
  const file = join(CACHE, `${name}-${hash.digest("hex").slice(0, 16)}.json`);
  if (!existsSync(file)) {
    // A rename is atomic, so another test worker finds the whole file or none.
    const draft = `${file}.${randomUUID()}`;
    mkdirSync(CACHE, { recursive: true });
    writeFileSync(draft, JSON.stringify(await compile(name, content, settings)));
    renameSync(draft, file);
  }
  return JSON.parse(readFileSync(file, "utf8"));
}

/** In another process, so that a chain running in this one keeps answering. */
async function compile(name: string, content: string, settings: object): Promise<Artifact> {
  const libraries = ["--include-path", join(ROOT, "node_modules"), "--include-path", join(THIRD_PARTY, "node_modules")];
  // Compilers from 0.8.14 on reject the sources of OpenZeppelin 4.4.
  const solc = content.includes('"oz4-early/') ? "solc-early" : "solc";
  const args = [require.resolve(`${solc}/solc.js`), "--standard-json", "--base-path", THIRD_PARTY, ...libraries];
  const running = promisify(execFile)(process.execPath, args, { maxBuffer: 2 ** 26 });
  const outputSelection = { [name]: { [name]: ["abi", "evm.bytecode.object"] } };
  const input = { language: "Solidity", sources: { [name]: { content } }, settings: { ...settings, outputSelection } };
  running.child.stdin?.end(JSON.stringify(input));

  const { stdout } = await running;
  const output = JSON.parse(stdout.slice(stdout.indexOf("{")));
  const contract = output.contracts?.[name]?.[name];
  if (!contract) {
    const messages: { severity: string; formattedMessage: string }[] = output.errors;
    const errors = messages.filter(({ severity }) => severity === "error").map((error) => error.formattedMessage);
    throw new Error(`${name}.sol does not compile:\n${errors.join("")}`);
  }
  return { abi: contract.abi, bytecode: `0x${contract.evm.bytecode.object}` };
}
