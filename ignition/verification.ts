import { mkdir, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { type Artifact, type BuildInfo, getVerificationInformation, status } from "@nomicfoundation/ignition-core";
import { Interface } from "ethers";

/**
 * Writes what a block explorer asks for into `verify/` of a finished journal: per contract, the compiler's standard
 * JSON input and a text file with the other fields of the form.
 */
export async function writeVerificationFiles(journalDir: string): Promise<string> {
  const folder = join(journalDir, "verify");
  await mkdir(folder, { recursive: true });
  // The journal's own copies, since the package may have been built again since.
  const contracts = Object.values((await status(journalDir)).contracts);
  for await (const deployed of getVerificationInformation(journalDir)) {
    if (typeof deployed === "string") throw new Error(`The journal has no artifact for ${deployed}.`);
    const id = contracts.find(({ address }) => address === deployed.address)?.id;
    const artifact = await readJson<Artifact>(journalDir, "artifacts", `${id}.json`);
    const { input, solcLongVersion } = await readJson<BuildInfo>(
      journalDir,
      "build-info",
      `${artifact.buildInfoId}.json`,
    );
    const fields = [
      `Address: ${deployed.address}`,
      `Contract: ${artifact.inputSourceName}:${artifact.contractName}`,
      `Compiler: v${solcLongVersion.replace(".Emscripten.clang", "")}`,
      `Constructor arguments: ${new Interface(artifact.abi).encodeDeploy(deployed.constructorArgs).slice(2)}`,
    ];
    await writeFile(join(folder, `${artifact.contractName}.input.json`), JSON.stringify(input));
    await writeFile(join(folder, `${artifact.contractName}.txt`), `${fields.join("\n")}\n`);
  }
  return folder;
}

async function readJson<Contents>(...path: string[]): Promise<Contents> {
  return JSON.parse(await readFile(join(...path), "utf8"));
}
