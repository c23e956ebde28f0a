import { readFile } from "node:fs/promises";
import type { Artifact, ArtifactResolver, BuildInfo } from "@nomicfoundation/ignition-core";

const SOURCES: Record<string, string> = {
  TimelockController: "@openzeppelin/contracts/governance",
  GavelMarket: "contracts/market",
  SampleNft: "contracts/market",
};

/** The ABI and bytecode of one of our contracts, as built into the package. */
export function loadArtifact(contractName: string): Promise<Artifact> {
  return readBuilt(`${SOURCES[contractName] ?? "contracts"}/${contractName}.sol/${contractName}.json`);
}

/** Gives Ignition the built contracts, and the compiler input that an explorer needs to verify them. */
export const artifactResolver: ArtifactResolver = {
  loadArtifact,
  async getBuildInfo(contractName) {
    const { buildInfoId } = await loadArtifact(contractName);
    return readBuilt<BuildInfo>(`build-info/${buildInfoId}.json`);
  },
};

async function readBuilt<Contents>(path: string): Promise<Contents> {
  const url = new URL(`artifacts/${path}`, import.meta.resolve("gavel-bot/package.json"));
  return JSON.parse(await readFile(url, "utf8"));
}
