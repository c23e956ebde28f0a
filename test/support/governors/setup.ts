import { id } from "ethers";
import type { ClockKind } from "../../../governance/governor/profile.ts";
import { published } from "./artifacts.ts";
import type { Deployed, TestNode } from "./node.ts";

export const TIMELOCK_SECONDS = 2 * 86_400;
export const UNISWAP = "@uniswap/governance/build";

export interface Setup {
  node: TestNode;
  deployer: string;
  /** The first voter, who is the manager where a governor has one. */
  manager: string;
  /** The token amount of one share. The threshold is one share and the quorum four. */
  share: bigint;
  clock: ClockKind;
}

export interface Contracts {
  governor: Deployed;
  token: Deployed;
  timelock: Deployed | null;
  /** Whatever else the DAO is made of. */
  others?: Record<string, Deployed>;
  /** Gives an account some of the voting token. */
  give(account: string, amount: bigint): Promise<unknown>;
}

export function deployTimelock({ node, deployer }: Setup, from: string): Promise<Deployed> {
  if (from === "compound")
    return node.deploy(deployer, published(`${UNISWAP}/Timelock.json`), deployer, TIMELOCK_SECONDS);
  const code = published(`${from}/build/contracts/TimelockController.json`);
  return node.deploy(deployer, code, TIMELOCK_SECONDS, [], [], ...(from === "oz4-early" ? [] : [deployer]));
}

export async function handOver({ node, deployer }: Setup, timelock: Deployed, governor: Deployed): Promise<void> {
  if (timelock.abi.hasFunction("acceptAdmin")) {
    await node.actAs(timelock.address, timelock, "setPendingAdmin", governor.address);
    return node.actAs(governor.address, timelock, "acceptAdmin");
  }
  for (const role of ["PROPOSER_ROLE", "EXECUTOR_ROLE", "CANCELLER_ROLE"]) {
    if (timelock.abi.hasFunction(role)) await timelock.send(deployer, "grantRole", id(role), governor.address);
  }
}
