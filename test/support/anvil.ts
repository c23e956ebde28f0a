import { spawn } from "node:child_process";
import { once } from "node:events";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import type { LocalChain } from "../../sandbox/local-chain.ts";

/** The program itself, since the package's launcher would outlive a signal to it. */
export function foundryProgram(program: "anvil" | "forge"): string {
  const { platform, arch } = process;
  const name = `@foundry-rs/${program}-${platform}-${arch === "x64" ? "amd64" : arch}/package.json`;
  return join(
    dirname(createRequire(new URL("../third-party/", import.meta.url)).resolve(name)),
    "bin",
    platform === "win32" ? `${program}.exe` : program,
  );
}

/** Foundry's node on loopback, with Hardhat's accounts and chain id. Unlike Hardhat's, it has `eth_simulateV1`. */
export async function startAnvil(): Promise<LocalChain> {
  const anvil = spawn(foundryProgram("anvil"), ["--host", "127.0.0.1", "--port", "0"], {
    stdio: ["ignore", "pipe", "ignore"],
  });
  const exited = once(anvil, "exit");
  process.once("exit", () => anvil.kill());
  let said = "";
  const listening = new Promise<string>((resolve) => {
    anvil.stdout.on("data", (chunk) => {
      said = (said + chunk).slice(-500);
      const [, host] = /Listening on (\S+)\n/.exec(said) ?? [];
      if (host) resolve(host);
    });
  });
  const host = await Promise.race([listening, exited.then(() => null)]);
  if (!host) throw new Error(`anvil did not start: ${said}`);
  return {
    url: `http://${host}`,
    async close() {
      anvil.kill();
      await exited;
    },
  };
}
