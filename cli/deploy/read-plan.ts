import { isAddress } from "ethers";
import { z } from "zod";
import { readerOf } from "../../chain/abi.ts";
import type { Chain } from "../../chain/chain.ts";
import { describeChain } from "../../chain/known-chains.ts";
import type { Address } from "../../governance/hex.ts";
import { Refusal } from "../../governance/refusal.ts";
import { parseDaoFile } from "../../ignition/dao-file.ts";
import type { DaoPlan } from "../../ignition/plan.ts";
import type { DaoSource } from "./read-dao-file.ts";

const withAsset = z.object({ membership: z.object({ asset: z.string().trim().refine(isAddress) }) });

/** The plan for this chain. A staked ERC-20 is looked up first, because the threshold is counted in its units. */
export async function readPlan(chain: Chain, { json, ...source }: DaoSource, deployer: Address): Promise<DaoPlan> {
  const asset = withAsset.safeParse(json).data?.membership.asset;
  if (asset === undefined) return parseDaoFile(json, { ...source, deployer });

  const reader = readerOf(chain, asset);
  const [decimals, supply] = await Promise.all([reader.uint("decimals()"), reader.uint("totalSupply()")]);
  if (decimals === null || decimals > 36n || supply === null) {
    throw new Refusal(
      `${source.locate(["membership", "asset"])}: ${asset} is not an ERC-20 on ${describeChain(chain.id).name}. ` +
        "Check the address and the chain.",
    );
  }
  return parseDaoFile(json, { ...source, deployer, assetDecimals: Number(decimals) });
}
