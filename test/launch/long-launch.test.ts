import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { Contract, id, parseEther, toBeHex, ZeroHash } from "ethers";
import * as fc from "fast-check";
import { expect, it, onTestFinished } from "vitest";
import { loadArtifact } from "../../ignition/artifacts.ts";
import { localAccount, localProvider, startLocalChain } from "../../sandbox/local-chain.ts";
import { startAnvil } from "../support/anvil.ts";
import { spawnGavel } from "../support/process.ts";

const HOLDERS = Array.from({ length: 3000 }, (_, index) => [toBeHex(0x10000 + index, 20), index + 1]);

it.each([
  ["Hardhat's node", startLocalChain, 1],
  ["anvil", startAnvil, 2],
])(
  "launches 3,000 holders on %s, each once, though it is killed at random steps",
  { timeout: 300_000 },
  async (_, start, seed) => {
    const chain = await start();
    const folder = mkdtempSync(join(tmpdir(), "gavel-launch-"));
    onTestFinished(() => chain.close().then(() => rmSync(folder, { recursive: true })));
    writeFileSync(join(folder, "holders.csv"), HOLDERS.join("\n"));
    writeFileSync(
      join(folder, "dao.json"),
      '{"name": "Many", "membership": {"kind": "token", "allocations": "holders.csv"}}',
    );
    const { address, privateKey } = localAccount(0);
    const env = { RPC_URL: chain.url, DEPLOYER_PRIVATE_KEY: privateKey, SOURCIFY_URL: "off" };
    const run = () => spawnGavel(["deploy", "dao.json", "--yes"], env, folder);
    const node = localProvider(chain.url);

    const kills = await fc.sample(fc.tuple(fc.integer({ min: 1, max: 42 }), fc.nat(60)), {
      seed,
      numRuns: 4,
      unbiased: true,
    });
    const outputs = [];
    for (const [step, ms] of kills.sort(([a], [b]) => a - b)) {
      const gavel = run();
      await gavel.says("Cost");
      while ((await node.getTransactionCount(address)) < step) {
        expect(gavel.child.exitCode, gavel.output()).toBeNull();
        await setTimeout(20);
      }
      await setTimeout(ms);
      outputs.push((await gavel.kill("SIGKILL")).output);
    }
    const { code, output } = await run().ended;
    expect(code, output).toBe(0);
    expect(output).toContain("Resuming");
    expect(outputs[0]).toMatch(
      /Cost +About .*\(3\d\d,[\d,]+ gas.*\nOr +About .*\(1\d,\d{3},\d{3} gas.*"distribution": "claim"/,
    );

    const token = new Contract(/Membership +(0x\w+)/.exec(output)[1], (await loadArtifact("GavelToken")).abi, node);
    const mints = await node.getLogs({
      address: token.target,
      fromBlock: 0,
      topics: [id("Transfer(address,address,uint256)"), ZeroHash],
    });
    const minted = mints.map(({ topics, data }) => [toBeHex(topics[2], 20), BigInt(data)]).sort(([a], [b]) => a - b);
    expect(minted).toEqual(HOLDERS.map(([holder, amount]) => [holder, parseEther(`${amount}`)]));
    expect([await token.owner(), await node.getTransactionCount(address)]).toEqual([
      /Treasury +(0x\w+)/.exec(output)[1],
      46,
    ]);
  },
);
