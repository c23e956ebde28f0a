import { id, keccak256, namehash, ZeroHash, zeroPadValue } from "ethers";
import { ENS_REGISTRY } from "../../chain/ens.ts";
import { localAccount } from "../../sandbox/local-chain.ts";
import { published } from "./governors/artifacts.ts";
import { testNode } from "./governors/node.ts";

const ABIS = "@ensdomains/ens-archived-contracts/abis";

/** Puts ENS's own registry and resolver on a local chain. Returns the way to point `label.eth` at an address. */
export async function installEns(url) {
  const node = testNode(url);
  const owner = localAccount(0).address;
  const code = published(`${ABIS}/ens/ENSRegistry.json`);
  const { address: template } = await node.deploy(owner, code);
  await node.rpc("hardhat_setCode", ENS_REGISTRY, await node.rpc("eth_getCode", template, "latest"));
  await node.rpc("hardhat_setStorageAt", ENS_REGISTRY, keccak256(new Uint8Array(64)), zeroPadValue(owner, 32));
  const registry = node.at(ENS_REGISTRY, code);
  const resolver = await node.deploy(owner, published(`${ABIS}/resolver/PublicResolver.json`), ENS_REGISTRY);
  await registry.send(owner, "setSubnodeOwner", ZeroHash, id("eth"), owner);

  return async function register(label, address, coinType = 60) {
    await registry.send(owner, "setSubnodeRecord", namehash("eth"), id(label), owner, resolver.address, 0);
    await resolver.send(owner, "setAddr(bytes32,uint256,bytes)", namehash(`${label}.eth`), coinType, address);
  };
}
