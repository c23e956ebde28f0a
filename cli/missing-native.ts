import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join } from "node:path";
import { Refusal } from "../governance/refusal.ts";

const require = createRequire(import.meta.url);

function platformName(): string {
  const { platform, arch, report } = process;
  if (platform !== "linux") return platform === "win32" ? `win32-${arch}-msvc` : `${platform}-${arch}`;
  const { header } = report.getReport() as { header: { glibcVersionRuntime?: string } };
  return `linux-${arch}-${header.glibcVersionRuntime ? "gnu" : "musl"}`;
}

/** npm's options for the place where Gavel is: a checkout, a project that depends on it, or the global folder. */
function placeOptions(): string {
  const own = dirname(require.resolve("gavel-bot/package.json"));
  const project = basename(dirname(own)) === "node_modules" ? join(own, "../..") : own;
  if (existsSync(join(project, "package.json"))) return `--no-save --prefix "${project}"`;
  return `--global --prefix "${process.platform === "win32" ? project : dirname(project)}"`;
}

function isMissingNative(error: unknown): boolean {
  return error instanceof Error && (/Cannot find native binding/.test(error.message) || isMissingNative(error.cause));
}

/** npm on Node 20 leaves out Hardhat's native package, because that is optional and asks for a newer Node. */
export function explainMissingNative(error: unknown): unknown {
  if (!isMissingNative(error)) return error;
  const edr = createRequire(require.resolve("hardhat")).resolve("@nomicfoundation/edr");
  const { version } = require(join(dirname(edr), "package.json"));
  return new Refusal(
    "This needs a part of Hardhat that npm leaves out on Node 20. To add it, run:\n\n" +
      `  npm install --ignore-scripts ${placeOptions()} @nomicfoundation/edr-${platformName()}@${version}\n`,
  );
}
