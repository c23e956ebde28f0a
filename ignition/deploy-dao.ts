import { DeploymentResultType, deploy } from "@nomicfoundation/ignition-core";
import { Wallet } from "ethers";
import type { Address } from "../governance/hex.ts";
import { Refusal } from "../governance/refusal.ts";
import { artifactResolver } from "./artifacts.ts";
import { daoModule } from "./dao-module.ts";
import type { DaoPlan } from "./plan.ts";
import { signingProvider } from "./signing-provider.ts";

export interface DeployOptions {
  rpcUrl: string;
  privateKey: string;
  dao: DaoPlan;
  onProgress?: (step: string) => void;
  /** Where Ignition keeps its journal. With one, a second call resumes the first. */
  journalDir?: string;
}

/** In lower case. `token` is the membership contract of any kind, and holds the allowlist where there is one. */
export interface DaoAddresses {
  governor: Address;
  token: Address;
  timelock: Address;
}

/** Deploys a DAO from the built artifacts. */
export async function deployDao(options: DeployOptions): Promise<DaoAddresses> {
  const wallet = new Wallet(options.privateKey);
  const result = await deploy({
    ignitionModule: daoModule(options.dao),
    artifactResolver,
    provider: signingProvider(options.rpcUrl, wallet),
    accounts: [wallet.address],
    deploymentParameters: {},
    deploymentDir: options.journalDir,
    config: { blockPollingInterval: 100 },
  });
  if (result.type !== DeploymentResultType.SUCCESSFUL_DEPLOYMENT) throw new Refusal(JSON.stringify(result));
  const addressOf = (name: keyof DaoAddresses) => String(result.contracts[`Dao#${name}`]?.address).toLowerCase();
  return { governor: addressOf("governor"), token: addressOf("token"), timelock: addressOf("timelock") };
}
