import { Reverted } from "../errors.ts";
import { Fault, type FaultKind } from "./fault.ts";
import { field, type Reply } from "./transport.ts";

const RUNS_CODE = new Set(["eth_call", "eth_estimateGas"]);
const EVM_FAILURE =
  /revert|VM (exception|execution error)|EVM error|invalid ?(FE)?opcode|invalid jump|out of gas|stack (under|over)flow|stack limit|write protection|return data out of bounds|max call depth/i;

/** Codes differ between providers and drift, so the words decide. The first match wins. */
const WORDINGS: [RegExp, FaultKind][] = [
  [/missing trie node|historical state|no state available|state .*not available|pruned|archive/i, "pruned"],
  [/beyond (the )?(current )?head|(header|block) not found|unknown block|invalid block tag/i, "behind"],
  [/\brange|too (large|wide)|results|response size|\bgas\b|\bnonce\b/i, "refused"],
  [/rate.?limit|too many requests|per second|capacity|quota|credits|request (count|limit|rate)/i, "throttled"],
  [/limit (exceeded|reached)/i, "limited"],
  [/api.?key|unauthori[sz]ed|authenticat|project id/i, "unreachable"],
  [/internal (server )?error|time.?out|timed out|deadline|backend|upstream|unavailable|try again|busy/i, "failed"],
];

/** The result in a reply. Throws `Reverted` where the contract said no, and a `Fault` where the node did. */
export function readReply(method: string, reply: Reply, scrub: (text: string) => string): unknown {
  const { body, status, retryAfterMs } = reply;
  const error = field(body, "error");
  if (!error) {
    const result = field(body, "result");
    if (result !== undefined && status < 300) return result;
    const message = status < 300 ? "the reply was not JSON-RPC" : `HTTP ${status}`;
    throw new Fault(kindOfStatus(status) ?? "failed", message, { retryAfterMs });
  }

  const words = String(field(error, "message") ?? (typeof error === "string" ? error : "an error without a message"));
  const code = Number(field(error, "code")) || 0;
  if (RUNS_CODE.has(method) && (code === 3 || EVM_FAILURE.test(words))) {
    throw new Reverted(revertData(error), scrub(words));
  }
  const worded = WORDINGS.find(([wording]) => wording.test(words))?.[1];
  const kind = status === 429 ? "throttled" : (worded ?? kindOfStatus(status) ?? "refused");
  throw new Fault(kind, scrub(words), { code, retryAfterMs });
}

function kindOfStatus(status: number): FaultKind | null {
  if (status === 429 || status === 402) return "throttled";
  if (status === 401 || status === 404) return "unreachable";
  if (status === 413) return "refused";
  return status >= 500 ? "failed" : null;
}

/** Geth puts the bytes in `data`, Hardhat a level deeper, and Nethermind after the word "Reverted". */
function revertData(error: unknown): string {
  const data = field(error, "data");
  const candidates = [data, field(data, "data"), field(field(data, "originalError"), "data")];
  const text = candidates.find((candidate) => typeof candidate === "string") ?? "";
  return /^(?:revert\w* )?(0x[0-9a-f]*)$/i.exec(text)?.[1]?.toLowerCase() ?? "0x";
}
