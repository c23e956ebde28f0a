import { toQuantity } from "ethers";
import type { Chain } from "../chain.ts";
import { headOf, requireBlock } from "../chain.ts";
import { RequestDeclined, RpcRefused, unlessDeclined } from "../errors.ts";

/** The newest blocks can be replaced. */
const UNSETTLED_BLOCKS = 12;

/** A block with no logs shows nothing of the node, and after this many the search ends. */
const MOST_EMPTY = 32;

/** Whether the node says that a block has no logs, though its header has some. */
async function hidesLogs(chain: Chain, block: number): Promise<boolean> {
  const ask = (filter: object) =>
    chain
      .request<unknown[] | null>("eth_getLogs", [
        { ...filter, fromBlock: toQuantity(block), toBlock: toQuantity(block) },
      ])
      .catch((error: unknown) => {
        if (error instanceof RpcRefused || error instanceof RequestDeclined) return undefined;
        throw error;
      });
  let logs = await ask({});
  if (logs === undefined) {
    // Some nodes search only for an address.
    const [known] = (await unlessDeclined(chain.receiptLogs({ addresses: [], topics: [] }, block))) ?? [];
    logs = known && (await ask({ address: known.address }));
  }
  return logs !== undefined && !logs?.length;
}

/** The newest block up to which logs can be believed, and at least `after`. A node's logs can lag its head with no error. */
export async function settledBlock(chain: Chain, after: number): Promise<number> {
  let settled = (await headOf(chain)).number - UNSETTLED_BLOCKS;
  let step = UNSETTLED_BLOCKS;
  for (let block = settled; block > after && settled - block < MOST_EMPTY; block--) {
    const { logsBloom } = await requireBlock(chain, block);
    if (logsBloom === null) break;
    if (!/[1-9a-f]/.test(logsBloom)) continue;
    if (!(await hidesLogs(chain, block))) break;
    settled = block - step;
    block = settled + 1;
    step *= 2;
  }
  return Math.max(settled, after);
}
