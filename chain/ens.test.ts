import { readFileSync } from "node:fs";
import { Contract, ContractFactory, id, JsonRpcProvider, keccak256, namehash, ZeroHash, zeroPadValue } from "ethers";
import { afterAll, expect, test } from "vitest";
import { startLocalChain } from "../sandbox/local-chain.ts";
import { connectChains } from "./connect.ts";
import { ENS_REGISTRY, lookupName, resolveName } from "./ens.ts";

const ARTIFACTS = "../test/third-party/node_modules/@ensdomains/ens-archived-contracts/abis";
const artifact = (path) => JSON.parse(readFileSync(new URL(`${ARTIFACTS}/${path}.json`, import.meta.url), "utf8"));

const node = await startLocalChain();
const chains = await connectChains([node.url]);
const chain = chains.get(31337);
const provider = new JsonRpcProvider(node.url, 31337, { staticNetwork: true, cacheTimeout: -1, batchMaxCount: 1 });
const [owner, ...others] = await provider.listAccounts();
const [ann, bo, cy] = others.map(({ address }) => address.toLowerCase());

const { abi, deployedBytecode } = artifact("ens/ENSRegistry");
const registry = new Contract(ENS_REGISTRY, abi, owner);
const rootOwnerSlot = keccak256(new Uint8Array(64));
await provider.send("hardhat_setCode", [ENS_REGISTRY, deployedBytecode]);
await provider.send("hardhat_setStorageAt", [ENS_REGISTRY, rootOwnerSlot, zeroPadValue(owner.address, 32)]);
const resolver = await ContractFactory.fromSolidity(artifact("resolver/PublicResolver"), owner).deploy(ENS_REGISTRY);

async function register(name) {
  const [label, ...rest] = name.split(".");
  const parent = rest.length > 0 ? await register(rest.join(".")) : ZeroHash;
  await registry.setSubnodeRecord(parent, id(label), owner, resolver, 0);
  return namehash(name);
}

const claim = async (address, name) => resolver.setName(await register(`${address.slice(2)}.addr.reverse`), name);

await resolver["setAddr(bytes32,address)"](await register("ann.eth"), ann);
await register("empty.eth");

afterAll(async () => {
  chains.close();
  provider.destroy();
  await node.close();
});

test("resolves a name however it is typed", async () => {
  expect(await resolveName(chain, " Ann.ETH ")).toBe(ann);
});

test.each(["nobody.eth", "empty.eth", "", "a..eth", "a b.eth", "\u0430nn.eth"])(
  "finds no address for %j",
  async (name) => {
    expect(await resolveName(chain, name)).toBeNull();
  },
);

test("names an address only by a name in normal form that resolves back to it", async () => {
  await claim(ann, "Ann.eth");
  expect(await lookupName(chain, ann)).toBeNull();
  await claim(ann, "ann.eth");
  await claim(bo, "ann.eth");
  expect(await Promise.all([ann, bo, cy].map((address) => lookupName(chain, address)))).toEqual([
    "ann.eth",
    null,
    null,
  ]);
});

test("finds nothing on a chain without the registry", async () => {
  await provider.send("hardhat_setCode", [ENS_REGISTRY, "0x"]);
  const found = [await resolveName(chain, "ann.eth"), await lookupName(chain, ann)];
  await provider.send("hardhat_setCode", [ENS_REGISTRY, deployedBytecode]);
  expect(found).toEqual([null, null]);
});
