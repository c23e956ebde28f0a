import { id } from "ethers";
import type { Analysis } from "../../governance/effects/analysis.ts";
import type { Reading } from "./read-calls.ts";
import { withInner } from "./read-calls.ts";

/** The calls with which Arbitrum's, Optimism's, Polygon's and Scroll's own bridges are given a message. */
const SENDING = new Set(
  [
    "sendTxToL1(address,bytes)",
    "createRetryableTicket(address,uint256,uint256,address,address,uint256,uint256,bytes)",
    "sendMessage(address,bytes,uint32)",
    "sendMessageToChild(address,bytes)",
    "sendMessage(address,uint256,bytes,uint256)",
  ].map((signature) => id(signature).slice(0, 10)),
);

/** How many of a proposal's actions only send a message to another chain. */
export function bridgedIn(readings: Reading[]): Analysis["bridged"] {
  const sends = ({ call }: Reading) => SENDING.has(call.data.slice(0, 10));
  const onlySends = (reading: Reading): boolean =>
    sends(reading) || (reading.kind === "decoded" && reading.inner.length > 0 && reading.inner.every(onlySends));
  if (!readings.flatMap(withInner).some(sends)) return undefined;
  return readings.every(onlySends) ? "all" : "some";
}
