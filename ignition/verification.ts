import { mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { type Artifact, type BuildInfo, getVerificationInformation, status } from "@nomicfoundation/ignition-core";
import { Interface } from "ethers";
import { readJson } from "./artifacts.ts";

export interface DeployedSource {
  /** Ignition's id for its deployment. */
  step: string;
  name: string;
  address: string;
  /** Its source file and its name in that. */
  identifier: string;
  compiler: string;
  input: object;
  constructorArguments: string;
  creationHash: string | undefined;
}

/** What proves each contract of a finished journal. It comes from the journal's copies, as the package may be newer. */
export async function readSources(journalDir: string): Promise<DeployedSource[]> {
  const contracts = Object.values((await status(journalDir)).contracts);
  const builds = new Map<string | undefined, BuildInfo>();
  const sources = [];
  for await (const deployed of getVerificationInformation(journalDir)) {
    if (typeof deployed === "string") throw new Error(`The journal has no artifact for ${deployed}.`);
    const step = contracts.find(({ address }) => address === deployed.address)?.id ?? "";
    const artifact = await readJson<Artifact>(journalDir, "artifacts", `${step}.json`);
    const build =
      builds.get(artifact.buildInfoId) ??
      (await readJson<BuildInfo>(journalDir, "build-info", `${artifact.buildInfoId}.json`));
    builds.set(artifact.buildInfoId, build);
    sources.push({
      step,
      name: artifact.contractName + (/_\d+$/.exec(step)?.[0] ?? ""),
      address: deployed.address,
      identifier: `${artifact.inputSourceName}:${artifact.contractName}`,
      compiler: build.solcLongVersion.replace(".Emscripten.clang", ""),
      input: build.input,
      constructorArguments: new Interface(artifact.abi).encodeDeploy(deployed.constructorArgs),
      creationHash: deployed.creationTxHash,
    });
  }
  return sources;
}

/** Writes what a block explorer asks for: the compiler's standard JSON input, and the other fields of its form. */
export async function writeVerificationFiles(journalDir: string, sources: DeployedSource[]): Promise<string> {
  const folder = join(journalDir, "verify");
  await mkdir(folder, { recursive: true });
  for (const { name, address, identifier, compiler, constructorArguments } of sources) {
    const fields = [
      `Address: ${address}`,
      `Contract: ${identifier}`,
      `Compiler: v${compiler}`,
      `Constructor arguments: ${constructorArguments.slice(2)}`,
    ];
    await writeFile(join(folder, `${name}.txt`), `${fields.join("\n")}\n`);
  }
  for (const [contract, input] of new Map(sources.map(({ name, input }) => [name.replace(/_\d+$/, ""), input]))) {
    await writeFile(join(folder, `${contract}.input.json`), JSON.stringify(input));
  }
  return folder;
}
