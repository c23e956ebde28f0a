import { AbiCoder, id, keccak256, toBeHex } from "ethers";
import type { Address, Hex } from "../../governance/hex.ts";
import { encodeCall } from "../abi.ts";
import type { Rehearse, Step } from "./rehearse.ts";
import type { Overrides } from "./run-call.ts";

/*
 * Since OpenZeppelin 4.6, an `onlyGovernance` function wants more than the timelock as its caller: `execute` must have
 * put the hash of the call in a queue in the governor's storage. A rehearsal fills that queue in the same way.
 */

/** How an empty queue reverts in 4.x, in 5.0, and since. */
const EMPTY_QUEUE = [encodeCall("Empty()"), encodeCall("QueueEmpty()"), encodeCall("Panic(uint256)", [0x31])];

const UPGRADEABLE_5 = BigInt(keccak256(toBeHex(BigInt(id("openzeppelin.storage.Governor")) - 1n, 32))) & ~0xffn;

/** Where the queue lies in 5.x, 4.9, 4.6, upgradeable 5.x and upgradeable 4.x, then after a few fields of a fork's own. */
const SLOTS = [5n, 4n, 2n, UPGRADEABLE_5 + 2n, 205n, 3n, 6n, 7n, 8n];

export function isEmptyQueue(revertData: Hex): boolean {
  return EMPTY_QUEUE.includes(revertData);
}

/** The overrides that queue the governor's own steps. `null` if its queue is in none of the usual places. */
export async function queueGovernanceCalls(
  rehearse: Rehearse,
  governor: Address,
  steps: Step[],
): Promise<Overrides | null> {
  const data = encodeCall("relay(address,uint256,bytes)", [governor, 0, encodeCall("name()")]);
  const probe = [{ target: governor, value: 0n, data }];
  // A governor that relays with nothing queued would pass the probe at any slot.
  if ((await rehearse(probe))?.outcome !== "reverted") return null;
  for (const slot of SLOTS) {
    const report = await rehearse(probe, queuedAt(slot, governor, probe));
    if (report?.outcome === "succeeded") return queuedAt(slot, governor, steps);
  }
  return null;
}

/** A `DoubleEndedQueue`: its two ends share one slot, and its mapping takes the next. */
function queuedAt(slot: bigint, governor: Address, steps: Step[]): Overrides {
  const own = steps.filter(({ target }) => target === governor);
  const entries = own.map(({ data }, at) => [
    keccak256(AbiCoder.defaultAbiCoder().encode(["uint256", "uint256"], [at, slot + 1n])),
    keccak256(data),
  ]);
  const ends = [toBeHex(slot, 32), toBeHex(BigInt(own.length) << 128n, 32)];
  return { [governor]: { stateDiff: Object.fromEntries([ends, ...entries]) } };
}
