import { Contract, ContractFactory, type InterfaceAbi, type JsonRpcProvider, JsonRpcSigner, parseEther } from "ethers";
import type { Address } from "../../governance/hex.ts";
import { loadArtifact } from "../../ignition/artifacts.ts";
import { sendAs } from "../local-dao.ts";

const PRICES = ["0.8", "0.5", "1.5"].map((ether) => parseEther(ether));

/** Deploys one of our contracts from an unlocked account. */
export async function deploy(
  node: JsonRpcProvider,
  from: Address,
  name: string,
  ...args: unknown[]
): Promise<Contract> {
  const { abi, bytecode } = await loadArtifact(name);
  const deployment = await new ContractFactory(abi as InterfaceAbi, bytecode).getDeployTransaction(...args);
  const hash = await new JsonRpcSigner(node, from).sendUncheckedTransaction(deployment);
  const { contractAddress } = await node.send("eth_getTransactionReceipt", [hash]);
  return new Contract(contractAddress, abi as InterfaceAbi, node);
}

/** Deploys a market on a local chain, on which `seller` lists NFTs 1 to 3 of a new collection. */
export async function openMarket({ node }: { node: JsonRpcProvider }, seller: Address) {
  const market = await deploy(node, seller, "GavelMarket");
  const nft = await deploy(node, seller, "SampleNft", "Orchard Views", "VIEW");
  const [to, collection] = await Promise.all([market.getAddress(), nft.getAddress()]);
  await sendAs(node, seller, nft, "setApprovalForAll", to, true);
  for (const [index, price] of PRICES.entries()) {
    await sendAs(node, seller, nft, "mint", seller);
    await sendAs(node, seller, market, "list", collection, index + 1, price);
  }
  const [value] = PRICES;
  const buyFirst = { to, value, data: market.interface.encodeFunctionData("buy", [collection, 1, value]) };
  return { market, nft, collection, buyFirst };
}
