import { freePort } from "../../sandbox/free-port.ts";
import { startChild } from "./child.ts";

export type LocalNode = Awaited<ReturnType<typeof startNode>>;

/** A Hardhat node in a process of its own, so that its work never holds up the one that keeps the time. */
export async function startNode() {
  const port = await freePort();
  const env = { HARDHAT_DISABLE_TELEMETRY: "true" };
  const child = startChild(new URL("serve-node.ts", import.meta.url), { args: [`${port}`], env });
  await child.says("Listening");
  return { ...child, url: `http://127.0.0.1:${port}`, wsUrl: `ws://127.0.0.1:${port}` };
}
