import { parseEther, ZeroHash } from "ethers";
import { encodeCall } from "../../chain/abi.ts";
import { OPEN_GRANT } from "../../chain/grants.ts";
import type { Address } from "../../governance/hex.ts";
import { ZERO_ADDRESS } from "../../governance/hex.ts";
import type { LocalCall, LocalDao } from "../local-dao.ts";
import { deploy } from "./market.ts";

const YEAR = 31_536_000;

/** Deploys the contract that opens grants, and gives the calls that vest ETH to a payee over a year. */
export async function grantCalls({ node, timelock }: LocalDao, payee: Address, ether: string): Promise<LocalCall[]> {
  const opener = await deploy(node, payee, "GavelGrants");
  const [terms, value] = [[payee, 0, YEAR, 0, ZeroHash], parseEther(ether)];
  const wallet: Address = await opener.getFunction("walletFor")(timelock, terms);
  return [
    { to: wallet, value },
    { to: await opener.getAddress(), data: encodeCall(OPEN_GRANT, [wallet, ZERO_ADDRESS, value, terms]) },
  ];
}
