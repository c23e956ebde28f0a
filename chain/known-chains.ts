import type { WalletChain } from "../governance/signing/signing.ts";
import { inUnits } from "../governance/text/format.ts";

/** Id, name, currency, seconds per block, then the hosts of a public RPC and of an explorer. */
type Row = [id: number, name: string, currency: string, blockSeconds: number, rpc: string, explorer: string];

const PUBLIC_CHAINS: Row[] = [
  [1, "Ethereum", "ETH", 12, "ethereum-rpc.publicnode.com", "etherscan.io"],
  [10, "Optimism", "ETH", 2, "mainnet.optimism.io", "optimistic.etherscan.io"],
  [56, "BNB Smart Chain", "BNB", 1, "bsc-dataseed.bnbchain.org", "bscscan.com"],
  [100, "Gnosis", "xDAI", 5, "rpc.gnosischain.com", "gnosisscan.io"],
  [130, "Unichain", "ETH", 1, "mainnet.unichain.org", "uniscan.xyz"],
  [137, "Polygon", "POL", 2, "polygon.drpc.org", "polygonscan.com"],
  [324, "ZKsync Era", "ETH", 1, "mainnet.era.zksync.io", "explorer.zksync.io"],
  [8453, "Base", "ETH", 2, "mainnet.base.org", "basescan.org"],
  [42161, "Arbitrum One", "ETH", 0.25, "arb1.arbitrum.io/rpc", "arbiscan.io"],
  [42220, "Celo", "CELO", 1, "forno.celo.org", "celoscan.io"],
  [43114, "Avalanche", "AVAX", 2, "api.avax.network/ext/bc/C/rpc", "snowtrace.io"],
  [59144, "Linea", "ETH", 2, "rpc.linea.build", "lineascan.build"],
  [534352, "Scroll", "ETH", 3, "rpc.scroll.io", "scrollscan.com"],
  [11155111, "Sepolia", "ETH", 12, "ethereum-sepolia-rpc.publicnode.com", "sepolia.etherscan.io"],
  [560048, "Hoodi", "ETH", 12, "rpc.hoodi.ethpandaops.io", "hoodi.etherscan.io"],
  [84532, "Base Sepolia", "ETH", 2, "sepolia.base.org", "sepolia.basescan.org"],
  [11155420, "Optimism Sepolia", "ETH", 2, "sepolia.optimism.io", "sepolia-optimism.etherscan.io"],
  [421614, "Arbitrum Sepolia", "ETH", 0.25, "sepolia-rollup.arbitrum.io/rpc", "sepolia.arbiscan.io"],
  [80002, "Polygon Amoy", "POL", 2, "rpc-amoy.polygon.technology", "amoy.polygonscan.com"],
];

const LOCAL_IDS = [31337, 1337];
/** Where Hardhat and anvil listen unless told otherwise. */
const LOCAL_RPC_URL = "http://127.0.0.1:8545";

const NICKNAMES: [string, number][] = [
  ["mainnet", 1],
  ["eth", 1],
  ["op", 10],
  ["opmainnet", 10],
  ["bnb", 56],
  ["bsc", 56],
  ["xdai", 100],
  ["matic", 137],
  ["zksync", 324],
  ["arb", 42161],
  ["arbitrum", 42161],
  ["avax", 43114],
  ["opsepolia", 11155420],
  ["amoy", 80002],
  // ERC-3770's short names, which Safe puts before an address.
  ["oeth", 10],
  ["gno", 100],
  ["pol", 137],
  ["arb1", 42161],
  ["scr", 534352],
  ["sep", 11155111],
  ["hoe", 560048],
  ["basesep", 84532],
  ["opsep", 11155420],
  ["arbsep", 421614],
  ["local", 31337],
  ["localchain", 31337],
  ["localhost", 31337],
  ["hardhat", 31337],
  ["anvil", 31337],
];

const ROWS = new Map(PUBLIC_CHAINS.map((row) => [row[0], row]));
const IDS = new Map([...NICKNAMES, ...PUBLIC_CHAINS.map(([id, name]) => [squash(name), id] as const)]);

const LOCAL_POLL_MS = 500;
const SHORTEST_POLL_MS = 4_000;

/** Any id has a description; one that we do not know is "Chain 123", with no explorer. */
export function describeChain(id: number): WalletChain {
  const row = ROWS.get(id);
  if (row) return { id, name: row[1], currency: row[2], rpcUrl: `https://${row[4]}`, explorerUrl: `https://${row[5]}` };
  const unknown = { id, name: `Chain ${id}`, currency: "ETH", rpcUrl: null, explorerUrl: null };
  return LOCAL_IDS.includes(id) ? { ...unknown, name: "Local chain", rpcUrl: LOCAL_RPC_URL } : unknown;
}

/** Once a block, but never so often that a fast chain would use up a free RPC key. */
export function defaultPollMs(id: number): number {
  if (LOCAL_IDS.includes(id)) return LOCAL_POLL_MS;
  return Math.max((ROWS.get(id)?.[3] ?? 0) * 1000, SHORTEST_POLL_MS);
}

/** The usual time between blocks, or `null` for a chain that we do not know. */
export function usualBlockSeconds(id: number): number | null {
  return ROWS.get(id)?.[3] ?? null;
}

export function isLocalChain(id: number): boolean {
  return LOCAL_IDS.includes(id);
}

/** Reads a chain as people write it: `8453`, `0x2105`, `eip155:8453`, `base` or ` Base `. */
export function findChainId(text: string): number | null {
  const digits = /^(?:eip155:|chain\s*)?(\d+|0x[0-9a-f]+)$/i.exec(text.trim())?.[1];
  if (!digits) return IDS.get(squash(text)) ?? null;
  const id = Number(digits);
  return Number.isSafeInteger(id) && id > 0 ? id : null;
}

/** The chain whose explorer a link leads to, if it is one that we know. */
export function chainOfExplorer(text: string): number | null {
  const host = /(?:www\.)?([a-z\d.-]+)\//.exec(text.toLowerCase())?.[1];
  return PUBLIC_CHAINS.find((row) => row[5] === host)?.[0] ?? null;
}

function squash(name: string): string {
  return name.toLowerCase().replace(/[\s_-]/g, "");
}

/** An amount of a chain's own currency. */
export function inCurrency(chainId: number, wei: bigint): string {
  return inUnits({ decimals: 18, symbol: describeChain(chainId).currency }, wei);
}

export function asPrice(chainId: number, wei: bigint): string {
  return wei === 0n ? "free" : inCurrency(chainId, wei);
}
