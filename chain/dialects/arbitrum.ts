import { toBeHex } from "ethers";
import type { ContractReader } from "../abi.ts";
import type { Dialect } from "./dialect.ts";
import { countingMode, isOpenZeppelin } from "./openzeppelin-probe.ts";
import { oz4 } from "./oz4.ts";

/** A member election has `counting=n-winners`, and the election of its nominees `counting=threshold`. */
async function holdsElections(governor: ContractReader): Promise<boolean> {
  const mode = await countingMode(governor);
  return mode.get("support") === "for" && ["n-winners", "threshold"].includes(mode.get("counting") ?? "");
}

/** Arbitrum's core and treasury governors, and the two that elect its Security Council. */
export const arbitrum: Dialect = {
  ...oz4,
  title: "Arbitrum DAO",
  family: "oz4",
  recognises: async (governor) =>
    ((await governor.has("EXCLUDE_ADDRESS()")) || (await holdsElections(governor))) && isOpenZeppelin(governor),

  async probe(candidate) {
    const { governor } = candidate;
    const [found, elects, named] = await Promise.all([
      oz4.probe(candidate),
      holdsElections(governor),
      governor.address("EXCLUDE_ADDRESS()"),
    ]);
    // The member election does not name it, but has the same token.
    const excluded = [named ?? toBeHex(0xa4b86, 20)];
    return { ...found, excluded, ...(elects && { elects, caveats: ["election"] }) };
  },
};
