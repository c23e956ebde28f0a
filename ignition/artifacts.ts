import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { Artifact, ArtifactResolver, BuildInfo } from "@nomicfoundation/ignition-core";

const SOURCES: Record<string, string> = {
  TimelockController: "@openzeppelin/contracts/governance",
  GavelGrants: "contracts/grants",
  GavelMarket: "contracts/market",
  SampleNft: "contracts/market",
};

/** The ABI and bytecode of one of our contracts, as built into the package. */
export function loadArtifact(contractName: string): Promise<Artifact> {
  return readBuilt(`${SOURCES[contractName] ?? "contracts"}/${contractName}.sol/${contractName}.json`);
}

export async function readJson<Contents>(...path: string[]): Promise<Contents> {
  return JSON.parse(await readFile(join(...path), "utf8"));
}

export const journalFile = (journalDir: string) => join(journalDir, "journal.jsonl");

/**
 * Gives Ignition the contracts, and the compiler input that verifies them. Those that a journal has begun to deploy are
 * its own copies, since another version of Gavel may have begun it.
 */
export async function builtFor(journalDir = "") {
  const own = new Map<string, Artifact>();
  const journal = journalDir && (await readFile(journalFile(journalDir), "utf8").catch(() => ""));
  for (const future of ["Dao#timelock", "Dao#token", "Dao#governor"].filter((id) =>
    journal.includes(`"artifactId":"${id}"`),
  )) {
    const artifact = await readJson<Artifact>(journalDir, "artifacts", `${future}.json`);
    own.set(artifact.contractName, artifact);
  }
  const artifactResolver: ArtifactResolver = {
    loadArtifact: async (name) => own.get(name) ?? loadArtifact(name),
    async getBuildInfo(name) {
      const file = `build-info/${(own.get(name) ?? (await loadArtifact(name))).buildInfoId}.json`;
      return own.has(name) ? readJson<BuildInfo>(journalDir, file) : readBuilt<BuildInfo>(file);
    },
  };
  const { abi } = await artifactResolver.loadArtifact("GavelMembers");
  return { artifactResolver, takesGovernor: abi.some(({ name }) => name === "setGovernor") };
}

async function readBuilt<Contents>(path: string): Promise<Contents> {
  const url = new URL(`artifacts/${path}`, import.meta.resolve("gavel-bot/package.json"));
  return readJson(fileURLToPath(url));
}
