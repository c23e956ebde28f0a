import { spawn } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import {
  Contract,
  HDNodeWallet,
  id,
  JsonRpcProvider,
  parseEther,
  Transaction,
  toBeHex,
  toQuantity,
  Wallet,
  ZeroHash,
} from "ethers";
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from "vitest";
import { runDeploy } from "../../cli/deploy/run-deploy.ts";
import { loadArtifact } from "../../ignition/artifacts.ts";
import { parseDaoFile } from "../../ignition/dao-file.ts";
import { type DaoAddresses, deployDao } from "../../ignition/deploy-dao.ts";
import { estimateGas } from "../../ignition/estimate-gas.ts";
import { httpNode, type RpcNode } from "../../ignition/rpc-node.ts";
import { type LocalChain, startLocalChain } from "../../sandbox/local-chain.ts";
import { installEns } from "../support/ens-names.ts";
import { startSourcify } from "../support/sourcify.ts";

const CONTRACTS = { token: "GavelToken", nft: "GavelNft", stake: "GavelStake", members: "GavelMembers" };
const GAVEL = fileURLToPath(new URL("../../cli/gavel.ts", import.meta.url));
const SMALLEST = { name: "X", membership: { kind: "token" } };

const deployer = HDNodeWallet.fromPhrase(`${"test ".repeat(11)}junk`);
const folder = mkdtempSync(join(tmpdir(), "gavel-deploy-"));
let chain: LocalChain;
let other: LocalChain;
let provider: JsonRpcProvider;

beforeAll(async () => {
  [chain, other] = await Promise.all([startLocalChain(), startLocalChain({ chainId: 8453 })]);
  provider = new JsonRpcProvider(chain.url, 31337, { staticNetwork: true, cacheTimeout: -1, batchMaxCount: 1 });
});

afterAll(async () => {
  provider.destroy();
  await Promise.all([chain.close(), other.close()]);
  rmSync(folder, { recursive: true });
});

const plan = (json: object) => parseDaoFile(json, { deployer: deployer.address });
const at = async (name: string, address: string) =>
  new Contract(address, (await loadArtifact(name)).abi, deployer.connect(provider));
const sent = () => provider.getTransactionCount(deployer.address);
const holder = (index: number) => toBeHex(0x10000 + index, 20);

function daoFile(json: object): string {
  const path = join(mkdtempSync(join(folder, "dao-")), "dao.json");
  writeFileSync(path, JSON.stringify(json));
  return path;
}

/** Runs the command in this process, and returns what it wrote to stdout. */
async function deployFile(file: string, options = {}, env = {}): Promise<string> {
  const stdout = vi.spyOn(process.stdout, "write").mockReturnValue(true);
  try {
    const settings = { RPC_URL: chain.url, SOURCIFY_URL: "off", DEPLOYER_PRIVATE_KEY: deployer.privateKey, ...env };
    await runDeploy(file, { yes: true, ...options }, settings);
    return stdout.mock.calls.map(([chunk]) => chunk).join("");
  } finally {
    stdout.mockRestore();
  }
}

async function gavel(args: string[], input: string) {
  const env = { RPC_URL: chain.url, SOURCIFY_URL: "off", DEPLOYER_PRIVATE_KEY: deployer.privateKey.slice(2) };
  const child = spawn(process.execPath, [GAVEL, "deploy", ...args], { cwd: folder, env });
  child.stdin.end(input);
  const [stdout, stderr, [code]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "close")]);
  return { stdout, stderr, code };
}

/** Every role that the timelock has granted and not revoked. */
async function rolesOn(address: string): Promise<string[]> {
  const timelock = await at("TimelockController", address);
  const grants = await provider.getLogs({
    address,
    fromBlock: 0,
    topics: [id("RoleGranted(bytes32,address,address)")],
  });
  const roles = [];
  for (const { topics } of grants) {
    const account = `0x${topics[2].slice(-40)}`;
    if (await timelock.hasRole(topics[1], account)) roles.push(`${topics[1]} ${account}`);
  }
  return roles.sort();
}

function rightRoles({ governor, timelock }: DaoAddresses): string[] {
  const granted = ["PROPOSER", "CANCELLER", "EXECUTOR"].map((role) => `${id(`${role}_ROLE`)} ${governor}`);
  return [`${ZeroHash} ${timelock}`, ...granted].sort();
}

describe("deployDao", () => {
  it.each(Object.entries(CONTRACTS))(
    "launches a %s DAO that can spend, leaving the deployer no role",
    async (kind, name) => {
      const dao = plan({ name: "X", membership: { kind } });
      const addresses = await deployDao({ rpcUrl: chain.url, privateKey: deployer.privateKey, dao });
      const [governor, token] = [await at("GavelGovernor", addresses.governor), await at(name, addresses.token)];
      expect(await rolesOn(addresses.timelock)).toEqual(rightRoles(addresses));
      if (kind === "stake") await token.stake(parseEther("1"), { value: parseEther("1") });
      else expect((await token.owner()).toLowerCase()).toBe(addresses.timelock);

      const payee = Wallet.createRandom().address;
      const wait = (days: number) => provider.send("hardhat_mine", ["0x2", toQuantity(days * 86_400 + 1)]);
      await deployer.connect(provider).sendTransaction({ to: addresses.timelock, value: 5n });
      await governor.propose([payee], [5n], ["0x"], "Pay");
      await wait(1);
      await governor.castVote(1, 1);
      await wait(7);
      await governor.queue([payee], [5n], ["0x"], id("Pay"));
      await wait(2);
      await governor.execute([payee], [5n], ["0x"], id("Pay"));
      expect(await provider.getBalance(payee)).toBe(5n);
    },
  );

  it("puts every setting of the file on chain", async () => {
    const dao = plan({
      name: "Prints",
      membership: {
        kind: "nft",
        cap: 50,
        baseUri: "ipfs://prints/",
        allocations: [{ address: "treasury" }, { address: holder(1), amount: 4 }],
        allowlist: { places: 9, fee: "8 wei", addresses: [holder(2)] },
        presale: { price: "11 wei", duration: "12 s" },
        sale: { price: "13 wei" },
        walletLimit: 14,
      },
      voting: {
        delay: "21 s",
        period: "23 s",
        quorum: "24%",
        threshold: 2,
        lateQuorumExtension: "22 s",
        earlyClose: true,
      },
      timelock: { delay: "31 s" },
      guardian: holder(3),
    });
    const addresses = await deployDao({ rpcUrl: chain.url, privateKey: deployer.privateKey, dao });
    const [governor, nft] = [await at("GavelGovernor", addresses.governor), await at("GavelNft", addresses.token)];
    const read = (contract: Contract, views: string) =>
      Promise.all(views.split(" ").map((view) => contract[`${view}()`]()));

    expect(await read(governor, "votingDelay lateQuorumVoteExtension votingPeriod quorumNumerator")).toEqual([
      21n,
      22n,
      23n,
      24n,
    ]);
    expect(await read(governor, "proposalThreshold earlyClose absoluteMajority proposalGuardian")).toEqual([
      2n,
      true,
      false,
      holder(3),
    ]);
    expect(await read(nft, "cap totalSupply allowlistFee allowlistPlacesLeft")).toEqual([50n, 5n, 8n, 8n]);
    expect([...(await nft.saleTerms())]).toEqual([1n, 12n, 11n, 13n, 14n]);
    expect([await nft.tokenURI(1), (await nft.ownerOf(1)).toLowerCase()]).toEqual([
      "ipfs://prints/1",
      addresses.timelock,
    ]);
    expect(await (await at("TimelockController", addresses.timelock)).getMinDelay()).toBe(31n);
  });

  it.each(["token", "nft", "members"])(
    "enters more %s holders than one transaction holds, within the estimate",
    async (kind) => {
      const holders = Array.from({ length: 170 }, (_, index) => holder(index));
      const allocations = holders.map((address) => ({ address, amount: 1 }));
      const dao = plan({
        name: "X",
        membership: kind === "members" ? { kind, members: holders } : { kind, allocations },
      });
      const estimate = [...(await estimateGas(httpNode(chain.url), dao, deployer.address)).values()].reduce(
        (a, b) => a + b,
      );
      const first = (await provider.getBlockNumber()) + 1;
      const { token } = await deployDao({ rpcUrl: chain.url, privateKey: deployer.privateKey, dao });

      let used = 0n;
      for (let block = await provider.getBlockNumber(); block >= first; block--)
        used += (await provider.getBlock(block)).gasUsed;
      expect(await (await at("GavelToken", token)).totalSupply()).toBe(170n * 10n ** BigInt(dao.decimals));
      expect(Number(estimate) / Number(used)).toSatisfy((ratio: number) => ratio >= 1 && ratio < 1.2);
    },
  );

  it.each([
    ["before a transaction reaches the node", false],
    ["after the node took a transaction, but before it answered", true],
  ])("resumes when cut off %s, sending nothing twice", async (_, arrives) => {
    const journalDir = mkdtempSync(join(folder, "journal-"));
    const options = { privateKey: deployer.privateKey, dao: plan(SMALLEST), journalDir };
    const real = httpNode(chain.url);
    const before = await sent();

    // Each run gets one step further, so every step is cut off once.
    for (let step = 0; step < 9; step++) {
      const node: RpcNode = {
        async request(method, params) {
          if (method !== "eth_sendRawTransaction" || Transaction.from(params[0]).nonce < before + step)
            return real.request(method, params);
          if (arrives) await real.request(method, params);
          throw new Error("cut off");
        },
      };
      await expect(deployDao({ ...options, node })).rejects.toThrow("cut off");
    }
    const addresses = await deployDao({ ...options, rpcUrl: chain.url });
    expect((await sent()) - before).toBe(9);
    expect(await (await at("GavelToken", addresses.token)).totalSupply()).toBe(parseEther("1000000"));
    expect(await rolesOn(addresses.timelock)).toEqual(rightRoles(addresses));
  });

  it("resumes when the node refused a transaction for good", async () => {
    const options = {
      privateKey: deployer.privateKey,
      dao: plan(SMALLEST),
      journalDir: mkdtempSync(join(folder, "journal-")),
    };
    const real = httpNode(chain.url);
    const node: RpcNode = {
      request: (method, params) =>
        method === "eth_sendRawTransaction" ? Promise.reject(new Error("underpriced")) : real.request(method, params),
    };
    await expect(deployDao({ ...options, node })).rejects.toThrow("underpriced");
    await deployer.connect(provider).sendTransaction({ to: holder(0) });
    const addresses = await deployDao({ ...options, rpcUrl: chain.url });
    expect(await rolesOn(addresses.timelock)).toEqual(rightRoles(addresses));
  });

  it("resumes after a batch ran out of gas, and after a kill in the middle of a write", async () => {
    const allocations = Array.from({ length: 90 }, (_, index) => ({ address: holder(index), amount: 1 }));
    const journalDir = mkdtempSync(join(folder, "journal-"));
    const options = {
      privateKey: deployer.privateKey,
      dao: plan({ name: "X", membership: { kind: "token", allocations } }),
      journalDir,
    };
    const real = httpNode(chain.url);
    const node: RpcNode = {
      async request(method, params) {
        // Hardhat's node mines a transaction that fails, and also answers with an error. Others give its hash.
        if (method === "eth_sendRawTransaction")
          return real.request(method, params).catch(() => Transaction.from(params[0]).hash);
        if (method === "eth_call") return real.request(method, [{ ...params[0], gas: undefined }, params[1]]);
        const answer = await real.request(method, params);
        return method === "eth_estimateGas" && params[0].to && answer > 5e6 ? toQuantity(BigInt(answer) / 2n) : answer;
      },
    };
    await expect(deployDao({ ...options, node })).rejects.toThrow(
      /"allocate tokens 1" failed: Transaction .* reverted/,
    );
    appendFileSync(join(journalDir, "journal.jsonl"), '\n{"futureId":"Dao#gov');
    writeFileSync(join(journalDir, "deployed_addresses.json"), "{");
    const { token } = await deployDao({ ...options, rpcUrl: chain.url });
    expect(await (await at("GavelToken", token)).totalSupply()).toBe(parseEther("90"));
  });

  it.each([
    ["timed out", { maxFeeBumps: 0 }, "not mined"],
    ["was sent again with a higher fee, as the command was killed", {}, "cut off"],
    ["could not be sent again with a higher fee", {}, "Simulating"],
  ])("allocates once when a transaction %s, and is mined later", async (_, more, cause) => {
    const options = {
      privateKey: deployer.privateKey,
      dao: plan(SMALLEST),
      journalDir: mkdtempSync(join(folder, "journal-")),
    };
    const real = httpNode(chain.url);
    onTestFinished(() => real.request("evm_setAutomine", [true]));
    const before = await sent();
    const mineAt = (fee) =>
      real.request("hardhat_setNextBlockBaseFeePerGas", [toQuantity(fee)]).then(() => real.request("evm_mine", []));
    let tries = 0;
    const node: RpcNode = {
      async request(method, params) {
        const isAllocation = method === "eth_sendRawTransaction" && Transaction.from(params[0]).nonce === before + 2;
        if (isAllocation) await real.request("evm_setAutomine", [false]);
        if (tries > 0 && method === "eth_call" && cause === "Simulating")
          throw Object.assign(new Error("execution reverted"), { data: "0x" });
        if (tries > 0 && method === "eth_getBlockByNumber") await mineAt(10n ** 12n);
        const answer = await real.request(method, params);
        if (isAllocation && ++tries === 2) throw new Error("cut off");
        return answer;
      },
    };
    await expect(deployDao({ ...options, node, config: { timeBeforeBumpingFees: 10, ...more } })).rejects.toThrow(
      cause,
    );
    await mineAt(1);
    await real.request("evm_setAutomine", [true]);
    const { token } = await deployDao({ ...options, rpcUrl: chain.url });
    expect([await (await at("GavelToken", token)).totalSupply(), (await sent()) - before]).toEqual([
      parseEther("1000000"),
      9,
    ]);
  });

  it("waits for blocks on a chain that does not mine at once", async () => {
    const real = httpNode(other.url);
    await real.request("evm_setAutomine", [false]);
    await real.request("evm_setIntervalMining", [100]);
    try {
      const { token, timelock } = await deployDao({ node: real, privateKey: deployer.privateKey, dao: plan(SMALLEST) });
      expect(await real.request("eth_call", [{ to: token, data: id("owner()").slice(0, 10) }])).toBe(
        toBeHex(timelock, 32),
      );
    } finally {
      await real.request("evm_setIntervalMining", [0]);
      await real.request("evm_setAutomine", [true]);
    }
  });

  it("builds every contract within the size limit", async () => {
    for (const name of [...Object.values(CONTRACTS), "GavelMerkleToken", "GavelGovernor", "GavelMarket"]) {
      expect((await loadArtifact(name)).deployedBytecode.length / 2 - 1).toBeLessThanOrEqual(24_576);
    }
  });
});

describe("gavel deploy", () => {
  it("shows the plan and sends nothing unless the answer is yes", async () => {
    const before = await sent();
    const { stdout, stderr, code } = await gavel([daoFile(SMALLEST)], "n\n");
    expect(stdout).toMatch(/1,000,000 X \(100%\).*Cost +About [\d.]+ ETH.*Deploy\?/s);
    expect([code, await sent()]).toEqual([1, before]);
    expect(stderr).toContain("Nothing was sent");
  });

  it("prints only addresses with --json, and the same ones when run again", async () => {
    const file = daoFile(SMALLEST);
    const { stdout, code } = await gavel([file, "--json"], "y\n");
    const addresses = JSON.parse(stdout);
    expect(code).toBe(0);
    expect(await (await at("GavelGovernor", addresses.governor)).token()).toBe(addresses.token);

    const before = await sent();
    expect(await deployFile(file)).toContain(`/dao add governor:${addresses.governor} chain:31337`);
    expect(await sent()).toBe(before);
  });

  it("writes the constructor arguments and sources that an explorer asks for", async () => {
    const before = await provider.getBlockNumber();
    const verify = /To verify +(.+)/.exec(await deployFile(daoFile(SMALLEST)))[1];
    const fields = readFileSync(join(verify, "TimelockController.txt"), "utf8");
    const { data } = await (await provider.getBlock(before + 1)).getTransaction(0);
    expect((await loadArtifact("TimelockController")).bytecode + /arguments: (\w+)/.exec(fields)[1]).toBe(data);
    const { sources } = JSON.parse(readFileSync(join(verify, "TimelockController.input.json"), "utf8"));
    expect(Object.keys(sources)).toContain(/Contract: (.+):/.exec(fields)[1]);
  });

  it("submits its sources to Sourcify, and again when run again after Sourcify was down", async () => {
    const sourcify = Object.assign(await startSourcify(), { node: provider, trouble: 503 });
    onTestFinished(sourcify.close);
    const [file, env] = [daoFile({ name: "X", membership: { kind: "members" } }), { SOURCIFY_URL: sourcify.url }];
    expect(await deployFile(file, {}, env)).toMatch(/did not verify .*Run the same command.*\/dao add/s);
    sourcify.trouble = null;
    for (const _ of ["submitted", "known already"])
      expect(await deployFile(file, {}, env)).toContain("3 contracts verified");
    expect(await deployFile(file, {}, { SOURCIFY_URL: "" })).toContain("Not submitted, as this chain is local");
  });

  it("keeps to what an ENS name stood for when it began, and says which name it cannot find", async () => {
    const register = await installEns(chain.url);
    const file = daoFile({ name: "X", membership: { kind: "token", allocations: "holders.csv" } });
    writeFileSync(join(dirname(file), "holders.csv"), "Name,Wallet,Tokens\nAnn,Ann.eth,5\nTotal,,5");
    await expect(deployFile(file)).rejects.toThrow("holders.csv, line 2: ann.eth: Gavel finds no address");
    await register("ann", holder(1));
    const first = await deployFile(file);
    expect(first).toMatch(new RegExp(`Ignored: "Name".*ann.eth is ${holder(1)}`, "s"));
    await register("ann", holder(2));
    expect(await deployFile(file)).toMatch(new RegExp(`ann.eth is ${holder(1)}.*already deployed`, "s"));
    expect(await (await at("GavelToken", /Membership +(0x\w+)/.exec(first)[1])).balanceOf(holder(1))).toBe(
      parseEther("5"),
    );

    const [journal] = readdirSync(join(dirname(file), "deployments"));
    writeFileSync(join(dirname(file), "deployments", journal, "running.pid"), `${process.ppid}`);
    await expect(deployFile(file)).rejects.toThrow(`Process ${process.ppid} is deploying this DAO`);
  });

  it("does not deploy a second DAO from a list whose vesting an earlier run ignored", async () => {
    const file = daoFile({ name: "X", membership: { kind: "token", allocations: "holders.csv" } });
    const list = (heading) =>
      writeFileSync(join(dirname(file), "holders.csv"), `Wallet;Tokens;${heading}\n${holder(1)};5;24`);
    list("Months");
    await deployFile(file);
    list("Vesting (months)");
    await expect(deployFile(file)).rejects.toThrow("has this DAO without any vesting");
  });

  it("deploys to the chosen one of several chains, and never picks for itself", async () => {
    const [file, env] = [daoFile(SMALLEST), { RPC_URL: `${chain.url}, ${other.url}` }];
    await expect(deployFile(file, {}, env)).rejects.toThrow("--chain. RPC_URL has Local chain (31337); Base (8453)");
    await expect(deployFile(file, { chain: "gnosis" }, env)).rejects.toThrow('no node of the chain "gnosis"');
    const before = await sent();
    expect(await deployFile(file, { chain: "Base" }, env)).toContain("chain:8453");
    expect(await sent()).toBe(before);
  });

  it("counts the threshold in a staked token's own decimals, and refuses what is no token", async () => {
    const dao = plan({ name: "Seats", membership: { kind: "members" } });
    const { token: asset } = await deployDao({ rpcUrl: chain.url, privateKey: deployer.privateKey, dao });
    const staking = (asset: string) =>
      daoFile({ name: "X", membership: { kind: "stake", asset }, voting: { threshold: 3 } });
    const governor = /governor:(\w+)/.exec(await deployFile(staking(asset)))[1];
    expect(await (await at("GavelGovernor", governor)).proposalThreshold()).toBe(3n);
    await expect(deployFile(staking(holder(7)))).rejects.toThrow("is not an ERC-20 on Local chain");
  });

  it("names each bad setting without repeating it", async () => {
    const file = daoFile(SMALLEST);
    const env = { RPC_URL: "node/hidden", DEPLOYER_PRIVATE_KEY: "hidden words" };
    await expect(deployFile(file, {}, env)).rejects.toThrow(/^(?!.*hidden)URL 1 in RPC_URL.*not a private key/s);
    await expect(deployFile(file, {}, { RPC_URL: "" })).rejects.toThrow("RPC_URL is not set");
  });

  it("refuses a deployer who cannot pay", async () => {
    const env = { DEPLOYER_PRIVATE_KEY: Wallet.createRandom().privateKey };
    await expect(deployFile(daoFile(SMALLEST), {}, env)).rejects.toThrow("has 0 ETH on Local chain");
  });
});
