import { AbiCoder, ZeroAddress } from "ethers";
import { published } from "./artifacts.ts";
import { type Contracts, type Setup, TIMELOCK_SECONDS } from "./setup.ts";

const codeOf = (name: string) => published(`@zoralabs/nouns-protocol/dist/artifacts/${name}.sol/${name}.json`);

/** A DAO as Nouns Builder's own manager deploys it. The deployer is its founder and its vetoer. */
export async function deployBuilder({ node, deployer }: Setup): Promise<Contracts> {
  // The manager and the five contracts that it clones each have to know the other.
  const empty = await node.deploy(deployer, codeOf("Manager"), ...Array(5).fill(ZeroAddress));
  const proxy = await node.deploy(
    deployer,
    codeOf("ERC1967Proxy"),
    empty.address,
    empty.abi.encodeFunctionData("initialize", [deployer]),
  );
  const manager = node.at(proxy.address, codeOf("Manager"));
  const parts = [];
  for (const name of ["Token", "MetadataRenderer", "Auction", "Treasury", "Governor"]) {
    parts.push(
      (await node.deploy(deployer, codeOf(name), proxy.address, ...(name === "Auction" ? [deployer] : []))).address,
    );
  }
  await manager.send(deployer, "upgradeTo", (await node.deploy(deployer, codeOf("Manager"), ...parts)).address);

  const names = AbiCoder.defaultAbiCoder().encode(Array(6).fill("string"), ["Purple Hats", "HAT", "", "", "", ""]);
  const rules = [TIMELOCK_SECONDS, 3600, 3 * 86_400, 500, 2000, deployer];
  const { logs } = await manager.send(deployer, "deploy", [[deployer, 0, 0]], [names], [0, 600], rules);
  const [made] = logs.filter((log) => log.address === proxy.address).map((log) => manager.abi.parseLog(log)?.args);
  const at = (name: string, key: string) => node.at(made?.[key].toLowerCase(), codeOf(name));

  const token = at("Token", "token");
  await at("MetadataRenderer", "metadata").send(deployer, "addProperties", ["hat"], [[0, "purple", true]], ["", ""]);
  await token.send(deployer, "updateMinters", [[deployer, true]]);
  return {
    governor: at("Governor", "governor"),
    token,
    timelock: at("Treasury", "treasury"),
    give: (account, amount) => token.send(deployer, "mintBatchTo", amount, account),
  };
}
