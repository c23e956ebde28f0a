import { toBeHex } from "ethers";
import { phrase } from "../../../governance/effects/phrase.ts";
import type { Address, Hex } from "../../../governance/hex.ts";
import { abiTypes } from "../../decode-abi.ts";
import { decodeArguments } from "../decode.ts";
import { type Meaning, type Meanings, meaning, type PlannedCall } from "../meaning.ts";
import type { Words } from "../words.ts";

const ARB_SYS = toBeHex(0x64, 20);
/** Arbitrum's timelock on Ethereum takes a call to this address as a message back to one of its chains. */
const RETRYABLE_TICKET = "0xa723c008e76e379c55599d2e4d93879beafda79c";
const TICKET_TYPES = abiTypes("address", "address", "uint256", "uint256", "uint256", "bytes");

/** The hex digits before the data of a MultiSend entry: operation, target, value and length. */
const PACKED_HEAD = /^0([01])(.{40})(.{64})(.{64})/;

function passed(by: PlannedCall, target: Address, value: bigint, data: Hex, delegated = false): PlannedCall {
  const sender = by.delegated ? by.sender : by.target;
  return { sender, target, value, data, delegated, signature: "", remote: by.remote };
}

function scheduled(by: PlannedCall, target: Address, value: bigint, data: Hex): PlannedCall {
  const ticket = by.remote && target === RETRYABLE_TICKET ? decodeArguments(TICKET_TYPES, data) : null;
  if (!ticket?.exact) return passed(by, target, value, data);
  const [, finalTarget, finalValue, , , finalData] = ticket.values as [Address, Address, bigint, bigint, bigint, Hex];
  return passed(by, finalTarget, finalValue, finalData);
}

function unpack(by: PlannedCall, packed: Hex): PlannedCall[] | null {
  const calls: PlannedCall[] = [];
  for (let rest = packed.slice(2); rest !== ""; ) {
    const [head, operation, target, value, length] = PACKED_HEAD.exec(rest) ?? [];
    const end = (head?.length ?? 0) + 2 * Number(`0x${length}`);
    if (!head || end > rest.length) return null;
    calls.push(passed(by, `0x${target}`, BigInt(`0x${value}`), `0x${rest.slice(head.length, end)}`, operation === "1"));
    rest = rest.slice(end);
  }
  return calls;
}

const through = (_: unknown, words: Words) => phrase("through", words.target());
const later = (_: unknown, words: Words) => phrase("schedule", words.target());

function single(say: typeof through): Meaning {
  return meaning<[target: Address, value: bigint, data: Hex]>({
    say,
    passes: ([target, value, data], call) => [scheduled(call, target, value, data)],
  });
}

function batch(say: typeof through): Meaning {
  return meaning<[targets: Address[], values: bigint[], datas: Hex[]]>({
    say,
    passes: ([targets, values, datas], call) =>
      targets.length === values.length && targets.length === datas.length
        ? targets.map((target, at) => scheduled(call, target, values[at] ?? 0n, datas[at] ?? "0x"))
        : null,
  });
}

const safeCall = meaning<
  [target: Address, value: bigint, data: Hex, operation: bigint, gas?: bigint, baseGas?: bigint, gasPrice?: bigint]
>({
  say: through,
  warn: ([, , , , , , gasPrice]) => (gasPrice ? phrase("paysRefund") : null),
  paysRefund: ([, , , , , , gasPrice]) => Boolean(gasPrice),
  passes: ([target, value, data, operation], call) =>
    operation > 1n ? null : [passed(call, target, value, data, operation === 1n)],
});

/** Calls that carry other calls: governors, timelocks, Safes, multicalls and Arbitrum's bridge. */
export const WRAPPERS: Meanings = {
  "relay(address,uint256,bytes)": single(through),
  "execute(address,uint256,bytes)": single(through),
  "execute(address,uint256,bytes,bytes32,bytes32)": single(through),
  "executeBatch(address[],uint256[],bytes[],bytes32,bytes32)": batch(through),
  "schedule(address,uint256,bytes,bytes32,bytes32,uint256)": single(later),
  "scheduleBatch(address[],uint256[],bytes[],bytes32,bytes32,uint256)": batch(later),
  "execTransaction(address,uint256,bytes,uint8,uint256,uint256,uint256,address,address,bytes)": safeCall,
  "execTransactionFromModule(address,uint256,bytes,uint8)": safeCall,
  "multiSend(bytes)": meaning<[packed: Hex]>({ say: through, passes: ([packed], call) => unpack(call, packed) }),
  "execute(address,bytes)": meaning<[code: Address, data: Hex]>({
    say: through,
    passes: ([code, data], call) => [passed(call, code, 0n, data, true)],
  }),
  "multicall(bytes[])": meaning<[datas: Hex[]]>({
    say: through,
    passes: ([datas], call) => datas.map((data) => ({ ...call, value: 0n, data, signature: "" })),
  }),
  "aggregate((address,bytes)[])": meaning<[calls: [Address, Hex][]]>({
    say: through,
    passes: ([calls], call) => calls.map(([target, data]) => passed(call, target, 0n, data)),
  }),
  "aggregate3((address,bool,bytes)[])": meaning<[calls: [Address, boolean, Hex][]]>({
    say: through,
    passes: ([calls], call) => calls.map(([target, , data]) => passed(call, target, 0n, data)),
  }),
  "sendTxToL1(address,bytes)": meaning<[target: Address, data: Hex]>({
    say: (args, words) => (words.call.target === ARB_SYS ? phrase("arbitrumBridge") : through(args, words)),
    passes: ([target, data], call) => [{ ...passed(call, target, call.value, data), remote: true }],
  }),
};
