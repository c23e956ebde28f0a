import {
  type DeployConfig,
  type DeploymentResult,
  DeploymentResultType,
  deploy,
  type ExecutionEventListener,
  ExecutionEventResultType,
  type IgnitionModule,
} from "@nomicfoundation/ignition-core";
import { Wallet } from "ethers";
import type { Address } from "../governance/hex.ts";
import { Refusal } from "../governance/refusal.ts";
import { builtFor } from "./artifacts.ts";
import { daoModule } from "./dao-module.ts";
import type { DaoPlan } from "./plan.ts";
import { begunPart, keepCopy, mendJournal, recover } from "./resume.ts";
import { httpNode, type RpcNode } from "./rpc-node.ts";
import { signingProvider } from "./signing-provider.ts";

export type DeployOptions = ({ rpcUrl: string } | { node: RpcNode }) & {
  privateKey: string;
  dao: DaoPlan;
  /** Called with each finished step, like "deploy governor" or "grant proposer role". */
  onProgress?: (step: string) => void;
  /** Where Ignition keeps its journal. With one, a second call resumes the first. */
  journalDir?: string;
  /** In place of what suits the chain. */
  config?: Partial<DeployConfig>;
};

/** In lower case. `token` is the membership contract of any kind, and holds the allowlist where there is one. */
export interface DaoAddresses {
  governor: Address;
  token: Address;
  timelock: Address;
}

const INSTANT_CHAIN = { requiredConfirmations: 1, blockPollingInterval: 50 };
/** A reorg keeps one sender's transactions in order, so the second block only waits out a lagging node. */
const LIVE_CHAIN = { requiredConfirmations: 2, blockPollingInterval: 1000 };
/** For each run: one every three minutes. */
const FEE_BUMPS = 20;
/** About a minute of waiting for blocks. */
const MOST_TRIES = 60;

/** Deploys a DAO from the built artifacts. */
export async function deployDao(options: DeployOptions): Promise<DaoAddresses> {
  const { dao, journalDir, onProgress } = options;
  const node = "node" in options ? options.node : httpNode(options.rpcUrl);
  const wallet = new Wallet(options.privateKey);
  const provider = signingProvider(node, wallet, journalDir ? (signed) => keepCopy(journalDir, signed) : undefined);
  const instant = await node.request("hardhat_getAutomine", []).catch(() => false);
  const { feeBumps } = journalDir ? await mendJournal(journalDir) : { feeBumps: 0 };
  const built = await builtFor(journalDir);

  const whole = daoModule(dao, built);
  const run = (ignitionModule: IgnitionModule) =>
    deploy({
      ignitionModule,
      artifactResolver: built.artifactResolver,
      provider,
      accounts: [wallet.address],
      deploymentParameters: {},
      deploymentDir: journalDir,
      executionEventListener: onProgress && progressListener(onProgress),
      config: { ...(instant ? INSTANT_CHAIN : LIVE_CHAIN), maxFeeBumps: feeBumps + FEE_BUMPS, ...options.config },
    });
  for (let tries = 1; ; tries++) {
    try {
      const begun = journalDir && (await begunPart(whole, journalDir));
      if (begun) addressesIn(await run(begun));
      return addressesIn(await run(whole));
    } catch (error) {
      if (!journalDir || tries === MOST_TRIES || !(await recover(error, journalDir, provider))) throw error;
    }
  }
}

function addressesIn(result: DeploymentResult): DaoAddresses {
  if (result.type === DeploymentResultType.SUCCESSFUL_DEPLOYMENT) {
    const addressOf = (name: keyof DaoAddresses) => String(result.contracts[`Dao#${name}`]?.address).toLowerCase();
    return { governor: addressOf("governor"), token: addressOf("token"), timelock: addressOf("timelock") };
  }
  const failures =
    result.type === DeploymentResultType.EXECUTION_ERROR
      ? [
          ...result.failed.map(({ futureId, error }) => [futureId, error] as const),
          ...result.timedOut.map(({ futureId }) => [futureId, "it was not mined within an hour"] as const),
        ]
      : Object.entries(result.errors).map(([futureId, errors]) => [futureId, errors.join(" ")] as const);
  throw new Refusal(
    failures.map(([futureId, cause]) => `The step "${stepName(futureId)}" failed: ${cause}`).join("\n"),
  );
}

function progressListener(onProgress: (step: string) => void): ExecutionEventListener {
  const report = async ({ futureId, result }: { futureId: string; result: { type: ExecutionEventResultType } }) => {
    if (result.type === ExecutionEventResultType.SUCCESS) onProgress(stepName(futureId));
  };
  // Ignition calls some thirty methods, and wants each to exist.
  return new Proxy({} as ExecutionEventListener, {
    get: (_, event) => (/^(deployment|call)ExecutionStateComplete$/.test(String(event)) ? report : async () => {}),
  });
}

function stepName(futureId: string): string {
  const name = futureId.replace("Dao#", "");
  return name.includes("_") ? name.replaceAll("_", " ") : `deploy ${name}`;
}
