import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { Refusal } from "../governance/refusal.ts";
import { installLocked } from "./install-locked.ts";

type Hardhat = typeof import("hardhat/hre");

const GAVEL = fileURLToPath(new URL(".", import.meta.resolve("gavel-bot/package.json")));
const NATIVE = "@nomicfoundation/edr";

/** Where this folder's own Hardhat begins, if it has one that runs here. One further up may be any version. */
function hardhatIn(folder: string): string | undefined {
  if (!existsSync(join(folder, "node_modules/hardhat"))) return undefined;
  const require = createRequire(join(folder, "package.json"));
  try {
    require(NATIVE);
    return require.resolve("hardhat/hre");
  } catch {
    return undefined;
  }
}

async function cachedHardhat(env = process.env): Promise<string> {
  const lock = readFileSync(join(GAVEL, "dist/cli/hardhat-lock.json"), "utf8");
  const name = `hardhat-${process.platform}-${process.arch}-${createHash("sha256").update(lock).digest("hex").slice(0, 12)}`;
  const folder = resolve(env.XDG_CACHE_HOME || env.LOCALAPPDATA || join(homedir(), ".cache"), "gavel", name);
  if (!existsSync(folder)) {
    console.error(`The local chain needs Hardhat. Installing it once, with npm, into ${folder}…`);
    await installLocked({ lock: JSON.parse(lock), folder, native: NATIVE, env });
  }
  const entry = hardhatIn(folder);
  if (!entry) throw new Refusal(`Hardhat in ${folder} does not load. Delete that folder, and run this again.`);
  return entry;
}

/** A checkout has Hardhat. The package does not, since only the demo needs it, and installs it for the user at first use. */
export async function loadHardhat(): Promise<Hardhat> {
  return import(pathToFileURL(hardhatIn(GAVEL) ?? (await cachedHardhat())).href);
}
