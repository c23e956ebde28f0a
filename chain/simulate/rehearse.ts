import { AbiCoder, id } from "ethers";
import type { Address, Hex } from "../../governance/hex.ts";
import type { Chain } from "../chain.ts";
import { abiTypes, decodeAbi } from "../decode-abi.ts";
import { PROBES_TYPE, type Probe, unpackAnswers } from "../survey.ts";
import { toolCode } from "../tool-code.ts";
import { type Overrides, type Run, runCall, type SimulatedLog } from "./run-call.ts";

// The addresses and outcomes of contracts/tools/BatchRehearsal.sol.
const DIRECTOR = id("gavel.rehearsal.director").slice(0, 42);
const ORIGINAL = id("gavel.rehearsal.original").slice(0, 42);
const OUTCOMES = ["succeeded", "reverted", "overdrawn", "out-of-gas"] as const;
const REPORT = abiTypes("(address,uint256,uint256,uint256,bytes,bytes,bytes)");

export interface Step {
  target: Address;
  value: bigint;
  data: Hex;
}

export interface Report {
  outcome: (typeof OUTCOMES)[number];
  /** The place of the first step that failed. The later ones were run all the same. */
  step: number;
  gasUsed: bigint;
  revertData: Hex;
  /** The answers to the probes, as far as the gas went. */
  before: Hex[];
  after: Hex[];
  logs: SimulatedLog[] | null;
}

/** Runs steps in order as the treasury, and keeps nothing. `null` if the node ignored the overrides. */
export type Rehearse = (steps: Step[], overrides?: Overrides, probes?: Probe[]) => Promise<Report | null>;

export async function prepareRehearsal(chain: Chain, treasury: Address): Promise<Rehearse> {
  const stage: Overrides = {
    [treasury]: { code: toolCode("BatchRehearsal").deployedBytecode },
    [ORIGINAL]: { code: await chain.request<Hex>("eth_getCode", [treasury, "latest"]) },
  };
  return async (steps, overrides = {}, probes = []) => {
    const types = ["(address target,uint256 value,bytes data)[]", PROBES_TYPE];
    const data = AbiCoder.defaultAbiCoder().encode(types, [steps, probes]);
    return readReport(await runCall(chain, { from: DIRECTOR, to: treasury, data }, { ...overrides, ...stage }));
  };
}

function readReport({ answer, logs }: Run): Report | null {
  const [report] = (typeof answer === "string" && decodeAbi(REPORT, answer)) || [];
  if (!Array.isArray(report) || report[0] !== DIRECTOR) return null;
  const [, ending, step, gasUsed, revertData, ...packed] = report as [Address, bigint, bigint, bigint, Hex, Hex, Hex];
  const outcome = OUTCOMES[Number(ending)];
  const [before = [], after = []] = packed.map(unpackAnswers);
  return outcome ? { outcome, step: Number(step), gasUsed, revertData, before, after, logs } : null;
}
