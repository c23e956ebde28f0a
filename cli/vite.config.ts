import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { defineConfig, type Plugin } from "vite";
import { lockOf } from "../scripts/lock-of.ts";

const root = join(import.meta.dirname, "..");
const read = (name: string) => JSON.parse(readFileSync(join(root, name), "utf8"));

/** Native packages that ws, pg and discord.js look for, and do without. */
const SOUGHT = ["bufferutil", "utf-8-validate", "pg-native", "zlib-sync"];

/** What `gavel demo` installs for its chain: the very packages that the tests ran on. */
const hardhatLock: Plugin = {
  name: "hardhat-lock",
  generateBundle() {
    const source = JSON.stringify(lockOf(read("package-lock.json"), "hardhat"));
    this.emitFile({ type: "asset", fileName: "hardhat-lock.json", source });
  },
};

// The `gavel` command, with its libraries built in: as packages, with their types, maps and other builds, they take
// over ten times the room. Only package.json's `dependencies` are installed beside it.
export default defineConfig({
  root,
  publicDir: false,
  plugins: [hardhatLock],
  // siwe would otherwise `require` a second copy.
  resolve: { alias: [{ find: /^ethers$/, replacement: fileURLToPath(import.meta.resolve("ethers")) }] },
  ssr: { noExternal: true, external: Object.keys(read("package.json").dependencies) },
  build: {
    ssr: true,
    outDir: "dist/cli",
    target: "node22",
    reportCompressedSize: false,
    license: { fileName: "LICENSES.md" },
    rolldownOptions: {
      // A worker thread runs its whole file, so that is an entry.
      input: ["cli/gavel.ts", "db/scan-file.ts"],
      external: SOUGHT,
      // Of discord.js and siwe's parser, and harmless.
      onLog: (level, log, report) =>
        /^(EVAL|MODULE_LEVEL_DIRECTIVE)$/.test(log.code ?? "") ? undefined : report(level, log),
      // V8 keeps each file's text, at two bytes a letter if any one is outside Latin-1. The licences are in their own file.
      output: { chunkFileNames: "[name].js", keepNames: true, charset: "ascii", comments: false },
    },
  },
});
