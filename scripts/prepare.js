// npm's `prepare` step: makes a fresh clone or a git install usable.
import { npm } from "./npm.js";

// npm on Node 20 skips Hardhat's native package. By now the bundled Node is first on PATH, so ask once more.
if (/node\/v20\./.test(process.env.npm_config_user_agent ?? "")) {
  npm(["install", "--ignore-scripts", "--no-save", "--no-audit", "--no-fund"]);
}
npm(["run", "build"]);
