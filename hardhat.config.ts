import { createRequire } from "node:module";
import ignition from "@nomicfoundation/hardhat-ignition";
import { defineConfig } from "hardhat/config";

// The compiler comes from npm, so a build downloads nothing.
const compiler = {
  version: "0.8.39",
  path: createRequire(import.meta.url).resolve("solc/soljson.js"),
  settings: { evmVersion: "cancun", optimizer: { enabled: true, runs: 200 } },
};

export default defineConfig({
  plugins: [ignition],
  // The default, test/, holds third-party sources that are not ours to build.
  paths: { tests: { solidity: "contracts/test" } },
  test: {
    solidity: {
      fuzz: { runs: 128, seed: "0x1" },
      invariant: { runs: 32, depth: 60, failOnRevert: true },
    },
  },
  solidity: {
    // Keeps the tests' build out of artifacts/, which goes into the package.
    splitTestsCompilation: true,
    profiles: { default: compiler, production: compiler },
    npmFilesToBuild: ["@openzeppelin/contracts/governance/TimelockController.sol"],
  },
});
