// Runs the contracts' tests under Foundry, since Hardhat does not count branches, and fails if they reach too few.
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { foundryProgram } from "../test/support/anvil.ts";

const LEAST_PERCENT = 95;

const root = fileURLToPath(new URL("..", import.meta.url));
const report = "coverage/contracts.lcov";
const env = {
  ...process.env,
  FOUNDRY_SRC: "contracts",
  FOUNDRY_TEST: "contracts/test",
  FOUNDRY_SCRIPT: "contracts/test",
  FOUNDRY_LIBS: '["node_modules"]',
  FOUNDRY_OUT: "cache/forge/out",
  FOUNDRY_CACHE_PATH: "cache/forge",
  FOUNDRY_SOLC: `${root}scripts/solc.js`,
  FOUNDRY_OFFLINE: "true",
  FOUNDRY_EVM_VERSION: "cancun",
  FOUNDRY_FUZZ_SEED: "0x1",
  FOUNDRY_FUZZ_RUNS: "32",
  FOUNDRY_INVARIANT_RUNS: "4",
  FOUNDRY_INVARIANT_DEPTH: "60",
};
// The tools are never deployed: they run inside `eth_call`, and their tests are in `chain/`.
const args = [
  "--report",
  "lcov",
  "--report-file",
  report,
  "--no-match-coverage",
  "contracts/(test|tools)/",
  "--skip",
  "tools/",
];

mkdirSync(`${root}coverage`, { recursive: true });
execFileSync(foundryProgram("forge"), ["coverage", "--quiet", ...args], { cwd: root, env, stdio: "inherit" });

const branches = readFileSync(root + report, "utf8")
  .split("end_of_record")
  .flatMap((record) => {
    const file = /^SF:(.+)$/m.exec(record)?.[1];
    return [...record.matchAll(/^BRDA:(\d+),.*,([^,]+)$/gm)].map(([, line, taken]) => ({
      file,
      line,
      isTaken: Number(taken) > 0,
    }));
  });
const missed = branches.filter(({ isTaken }) => !isTaken);
const percent = (100 * (branches.length - missed.length)) / branches.length;
console.log(`The contracts' tests reach ${branches.length - missed.length} of ${branches.length} branches.`);
for (const { file, line } of missed) console.log(`Not reached: ${file}:${line}`);
if (!(percent >= LEAST_PERCENT)) throw new Error(`That is under ${LEAST_PERCENT}%.`);
