import { AbiCoder, id } from "ethers";
import type { Address, Hex } from "../../governance/hex.ts";
import { bytesAt, wordAt } from "../abi.ts";
import type { Chain } from "../chain.ts";
import { toolCode } from "../tool-code.ts";

// The addresses and outcomes of contracts/tools/BatchRehearsal.sol.
const DIRECTOR = id("gavel.rehearsal.director").slice(0, 42);
const ORIGINAL = id("gavel.rehearsal.original").slice(0, 42);
const OUTCOMES = ["succeeded", "reverted", "overdrawn", "out-of-gas"] as const;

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
  if (!answer.startsWith(`0x${DIRECTOR.slice(2).padStart(64, "0")}`)) return null;
  const outcome = OUTCOMES[Number(wordAt(answer, 1))];
  if (!outcome) return null;
  return {
    outcome,
    step: Number(wordAt(answer, 2)),
    gasUsed: wordAt(answer, 3),
    revertData: `0x${bytesAt(answer, 4)}`,
  };
}
