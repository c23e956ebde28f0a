import { AbiCoder, concat, hexlify, toUtf8Bytes } from "ethers";
import type { Address, Hex } from "../governance/hex.ts";
import { wordAt } from "./abi.ts";
import type { Chain } from "./chain.ts";
import { Reverted, RpcRefused } from "./errors.ts";
import { toolCode } from "./tool-code.ts";

/** As contracts/tools/Probes.sol takes it. With no data, it asks for the target's balance and the size of its code. */
export interface Probe {
  target: Address;
  data: Hex;
}

export const PROBES_TYPE = "(address target,bytes data)[]";

const MARK = hexlify(toUtf8Bytes("gavel"));
/** The answers to this many fit in what a constructor may return. */
const PROBES_AT_ONCE = 150;
const MOST_SURVEYS = 40;
/** Where each question takes a request of its own. */
const MOST_SINGLES = 100;

interface Question extends Probe {
  /** The same question as a request of its own. */
  alone(): Promise<Hex>;
  resolve(answer: Hex | null): void;
  reject(error: unknown): void;
}

/** The answers that `Probes.ask` packed. That of a call that failed is empty. */
export function unpackAnswers(packed: Hex): Hex[] {
  const answers: Hex[] = [];
  for (let at = 2; at < packed.length; ) {
    const end = at + 2 + 2 * Number(`0x${packed.slice(at, at + 2)}`);
    if (!(end <= packed.length)) break;
    answers.push(`0x${packed.slice(at + 2, end)}`);
    at = end;
  }
  return answers;
}

/** Empty if the node does not run such a call. */
async function askTogether(chain: Chain, probes: Probe[]): Promise<Hex[]> {
  const data = concat([toolCode("Survey").bytecode, AbiCoder.defaultAbiCoder().encode([PROBES_TYPE], [probes])]);
  try {
    const answer = await chain.request<unknown>("eth_call", [{ data }, "latest"]);
    return typeof answer === "string" && answer.startsWith(MARK) ? unpackAnswers(`0x${answer.slice(MARK.length)}`) : [];
  } catch (error) {
    if (error instanceof RpcRefused || error instanceof Reverted) return [];
    throw error;
  }
}

/**
 * Gathers the small questions that are asked at one moment into one request, and asks each only once. Past a limit on
 * requests, an answer is `null` and a call reverts.
 */
export function createSurvey(chain: Chain) {
  const asked = new Map<string, Promise<Hex | null>>();
  const left = { surveys: MOST_SURVEYS, singles: MOST_SINGLES };
  let waiting: Question[] = [];

  async function answerAll(questions: Question[]): Promise<void> {
    let rest = questions;
    while (rest.length > 0 && left.surveys-- > 0) {
      const answers = await askTogether(chain, rest.slice(0, PROBES_AT_ONCE));
      if (answers.length === 0) left.surveys = 0;
      for (const [at, answer] of answers.entries()) rest[at]?.resolve(answer);
      rest = rest.slice(answers.length);
    }
    for (const { alone, resolve, reject } of rest) {
      if (left.singles-- > 0) alone().then(resolve, reject);
      else resolve(null);
    }
  }

  function flush(): void {
    const questions = waiting;
    waiting = [];
    answerAll(questions).catch((error: unknown) => {
      for (const { reject } of questions) reject(error);
    });
  }

  function ask(key: string, probe: Probe, alone: Question["alone"]): Promise<Hex | null> {
    const answer =
      asked.get(key) ??
      new Promise<Hex | null>((resolve, reject) => {
        if (waiting.push({ ...probe, alone, resolve, reject }) === 1) setImmediate(flush);
      });
    asked.set(key, answer);
    return answer;
  }

  /** The first word of a probe with no data is the balance, and the second the size of the code. */
  async function ofAccount(target: Address, word: 0 | 1, alone: () => Promise<bigint>): Promise<bigint | null> {
    const twice = async () => `0x${(await alone()).toString(16).padStart(64, "0").repeat(2)}`;
    const answer = await ask(`${target} ${word}`, { target, data: "0x" }, twice);
    return answer?.length === 130 ? wordAt(answer, word) : null;
  }

  const latest = (method: string, address: Address) => chain.request<Hex>(method, [address, "latest"]);

  return {
    /** For getters that answer in a few words. */
    chain: {
      ...chain,
      async call(call, atBlock) {
        if (atBlock !== undefined) return chain.call(call, atBlock);
        const answer = await ask(call.to + call.data, { target: call.to, data: call.data }, () => chain.call(call));
        if (answer === null) throw new Reverted("0x");
        return answer;
      },
    } satisfies Chain,

    balance: (address: Address) => ofAccount(address, 0, async () => BigInt(await latest("eth_getBalance", address))),

    async hasCode(address: Address): Promise<boolean | null> {
      const size = await ofAccount(address, 1, async () => BigInt((await latest("eth_getCode", address)) !== "0x"));
      return size === null ? null : size > 0n;
    },
  };
}
