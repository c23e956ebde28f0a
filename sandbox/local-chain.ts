import { createHardhatRuntimeEnvironment } from "hardhat/hre";

export interface LocalChain {
  url: string;
  close(): Promise<void>;
}

/** Starts a Hardhat chain on loopback with its usual twenty funded accounts. It mines a block per transaction. */
export async function startLocalChain({ chainId = 31337, port = 0 } = {}): Promise<LocalChain> {
  const hardhat = await createHardhatRuntimeEnvironment({
    networks: { local: { type: "edr-simulated", chainId } },
  });
  const server = await hardhat.network.createServer("local", "127.0.0.1", port);
  const listening = await server.listen();
  return { url: `http://127.0.0.1:${listening.port}`, close: () => server.close() };
}
