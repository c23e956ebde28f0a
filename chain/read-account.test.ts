import { ZeroAddress } from "ethers";
import { afterAll, expect, it } from "vitest";
import { localAccount, startLocalChain } from "../sandbox/local-chain.ts";
import { installEns } from "../test/support/ens-names.ts";
import { connectChains } from "./connect.ts";
import { ENS_REGISTRY } from "./ens.ts";
import { readAccount } from "./read-account.ts";

const BASE = 8453;
const nodes = await Promise.all([startLocalChain({ chainId: 1 }), startLocalChain({ chainId: BASE })]);
const [chains, baseAlone] = await Promise.all([
  connectChains(nodes.map(({ url }) => url)),
  connectChains([nodes[1].url]),
]);
const [ann, bo, cy] = [1, 2, 3].map((index) => localAccount(index).address);
const read = (typed, chainId = 1, from = chains) => readAccount({ chains: from }, from.get(chainId), typed);

const register = await installEns(nodes[0].url);
await register("ann", ann);
await register("multisig", ENS_REGISTRY);

afterAll(async () => {
  chains.close();
  baseAlone.close();
  await Promise.all(nodes.map((node) => node.close()));
});

it.each([
  ann,
  ` ${ann.toLowerCase()}\n`,
  `\`${ann}\``,
  `https://etherscan.io/address/${ann}#events`,
  `eth:${ann}`,
  `Wallet: ${ann}`,
  `https://app.safe.global/home?safe=eth:${ann}`,
  " Ann.ETH ",
  "“ann.eth”",
])("reads %j", async (typed) => expect(await read(typed)).toBe(ann.toLowerCase()));

it.each([
  ["ann", "neither an address"],
  ["", "neither an address"],
  ["<@123456789>", "keeps members' wallets private"],
  [ann.slice(0, -1), "Paste the whole of it"],
  [ann.replace("C", "c"), "fails its checksum"],
  [`${ann} ${bo}`, "not an address"],
  [`arb1:${ann}`, "marked for Arbitrum One, but this DAO is on Ethereum"],
  [`OETH: ${ann}`, "marked for Optimism"],
  [`https://app.safe.global/home?safe=base:${ann}`, "marked for Base"],
  [`https://app.safe.global/home?safe=base%3A${ann}`, "Paste the whole of it"],
  [`eip155:8453:${ann}`, "marked for Base"],
  [`ethereum:${ann}@10`, "marked for Optimism"],
  [`https://optimistic.etherscan.io/address/${ann}`, "marked for Optimism"],
  [`aurora:${ann}`, 'marked for "aurora"'],
  [ZeroAddress, "zero address"],
  ["nobody.eth", "no address for that ENS name"],
])("refuses %j", (typed, words) => expect(read(typed)).rejects.toThrow(words));

it("resolves a name that spells an address, rather than trust its spelling", async () => {
  await register(ann.toLowerCase(), bo);
  expect(await read(`${ann}.eth`)).toBe(bo.toLowerCase());
});

it("lets Ethereum's names serve another chain only where a key is behind them", async () => {
  expect(await read("ann.eth", BASE)).toBe(ann.toLowerCase());
  expect(await read("multisig.eth")).toBe(ENS_REGISTRY);
  await expect(read("multisig.eth", BASE)).rejects.toThrow("may not control the same address on Base");

  await register("cy", cy);
  await chains.get(1).request("hardhat_setCode", [cy, `0xef0100${ENS_REGISTRY.slice(2)}`]);
  expect(await read("cy.eth", BASE)).toBe(cy.toLowerCase());
});

it("asks for an address where it has no way to ENS", () =>
  expect(read("ann.eth", BASE, baseAlone)).rejects.toThrow("cannot look up ENS names for Base"));
