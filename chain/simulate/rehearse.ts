import { AbiCoder, id } from "ethers";
import type { Address, Hex } from "../../governance/hex.ts";
import type { Chain } from "../chain.ts";
import { abiTypes, decodeAbi } from "../decode-abi.ts";
import { toolCode } from "../tool-code.ts";

// The addresses and outcomes of contracts/tools/BatchRehearsal.sol.
const DIRECTOR = id("gavel.rehearsal.director").slice(0, 42);
const ORIGINAL = id("gavel.rehearsal.original").slice(0, 42);
const OUTCOMES = ["succeeded", "reverted", "overdrawn", "out-of-gas"] as const;
const REPORT = abiTypes("address", "uint256", "uint256", "uint256", "bytes");

export interface Step {
  target: Address;
  value: bigint;
  data: Hex;
}

/** The third parameter of `eth_call`. */
export type Overrides = Record<Address, { code?: Hex; balance?: Hex; stateDiff?: Record<Hex, Hex> }>;

export interface Report {
  outcome: (typeof OUTCOMES)[number];
  /** The place of the step that failed. */
  step: number;
  gasUsed: bigint;
  revertData: Hex;
}

/** Runs steps in order as the treasury, and keeps nothing. `null` if the node ignored the overrides. */
export type Rehearse = (steps: Step[], overrides?: Overrides) => Promise<Report | null>;

export async function prepareRehearsal(chain: Chain, treasury: Address): Promise<Rehearse> {
  const stage: Overrides = {
    [treasury]: { code: toolCode("BatchRehearsal").deployedBytecode },
    [ORIGINAL]: { code: await chain.request<Hex>("eth_getCode", [treasury, "latest"]) },
  };
  return async (steps, overrides = {}) => {
    const data = AbiCoder.defaultAbiCoder().encode(["(address target,uint256 value,bytes data)[]"], [steps]);
    const call = { from: DIRECTOR, to: treasury, data };
    const answer = await chain.request<unknown>("eth_call", [call, "latest", { ...overrides, ...stage }]);
    return typeof answer === "string" ? readReport(answer) : null;
  };
}

function readReport(answer: Hex): Report | null {
  const report = decodeAbi(REPORT, answer);
  if (report?.[0] !== DIRECTOR) return null;
  const [, ending, step, gasUsed, revertData] = report as [Address, bigint, bigint, bigint, Hex];
  const outcome = OUTCOMES[Number(ending)];
  return outcome ? { outcome, step: Number(step), gasUsed, revertData } : null;
}
