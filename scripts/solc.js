#!/usr/bin/env node
// The compiler from npm, with as much of solc's command line as Foundry uses, so that it need not download its own.
import { createRequire } from "node:module";
import { text } from "node:stream/consumers";

const solc = createRequire(import.meta.url)("solc");

if (process.argv.includes("--version"))
  console.log(`solc\nVersion: ${solc.version().replace(".Emscripten.clang", "")}`);
else process.stdout.write(solc.compile(await text(process.stdin)));
