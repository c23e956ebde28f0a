import { parseEther, toQuantity } from "ethers";
import { connectChains } from "../../chain/connect.ts";
import { detectGovernor } from "../../chain/detect-governor.ts";
import { examine } from "../../chain/effects/examine.ts";
import { effectLines } from "../../governance/effects/lines.ts";
import { checksummed, shortAddress } from "../../governance/hex.ts";
import { loadArtifact } from "../../ignition/artifacts.ts";
import { parseDaoFile } from "../../ignition/dao-file.ts";
import { deployDao } from "../../ignition/deploy-dao.ts";
import { compiled } from "./governors/artifacts.ts";
import { testNode } from "./governors/node.ts";
import { walletOf } from "./governors.ts";

export const ETH = parseEther("1");
export const [ann, bo, cy] = ["a1", "b2", "c3"].map((digits) => `0x${digits.repeat(20)}`);

/** One of our DAOs on this node, with 50 ETH, 100 of its 1,000 CLUB, an NFT, and an `Errand` that it owns. */
export async function clubOn(local) {
  const node = testNode(local.url);
  const chains = await connectChains([local.url]);
  const chain = chains.get(31337);
  const [, deployer] = (await node.rpc("eth_accounts")).map((account) => account.toLowerCase());
  const allocations = [
    { address: deployer, amount: "900" },
    { address: "treasury", amount: "100" },
  ];
  const membership = { kind: "token", symbol: "CLUB", cap: "1000000", allocations };
  const plan = parseDaoFile({ name: "Club", membership, voting: { quorum: 10 } }, { deployer });
  const dao = await deployDao({ rpcUrl: local.url, privateKey: walletOf(deployer).privateKey, dao: plan });
  const { governor, timelock: treasury, token } = dao;
  const deploy = async (code, ...args) => node.deploy(deployer, await code, ...args);
  const errand = await deploy(compiled("Errand"), treasury);
  const nft = await deploy(loadArtifact("SampleNft"), "Art", "ART");
  const market = await deploy(loadArtifact("GavelMarket"));
  const weth = await deploy(compiled("WrappedEther"), "WETH");
  for (const owner of [treasury, deployer]) await nft.send(deployer, "mint", owner);
  await nft.send(deployer, "approve", market.address, 2);
  await market.send(deployer, "list", nft.address, 2, ETH);
  await node.rpc("hardhat_setBalance", treasury, toQuantity(50n * ETH));

  const profile = await detectGovernor(chain, governor);
  const own = { governor, treasury, token };
  const others = {
    ann,
    bo,
    cy,
    deployer,
    errand: errand.address,
    nft: nft.address,
    market: market.address,
    weth: weth.address,
  };
  const replace = (text, names, spell) =>
    Object.entries(names).reduce((out, [name, address]) => out.replaceAll(spell(address), `<${name}>`), text);
  const look = (actions, more = {}, via = chain) => examine(via, profile, actions, { at: 1, ...more });

  return {
    ...own,
    ...others,
    node,
    chain,
    profile,
    look,
    /** The lines, with `!` before a warning, and a name for each address that is spelt as it should be. */
    async lines(...args) {
      return effectLines(await look(...args), profile).map(
        ({ warning, text }) => (warning ? "! " : "") + replace(replace(text, others, checksummed), own, shortAddress),
      );
    },
    async close() {
      chains.close();
      await local.close();
    },
  };
}
