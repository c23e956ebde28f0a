import type { Log } from "../../chain/chain.ts";
import type { Address, Hex } from "../../governance/hex.ts";

/** Hears of new logs besides the governors'. They ride along in the follower's one query, and have no history. */
export interface LogWatcher {
  topics: Hex[];
  addresses(chainId: number): Promise<Address[]>;
  /** Called before the cursor passes these logs, so after a crash it may hear of them twice. It must be quick. */
  onLogs(chainId: number, logs: Log[]): Promise<void>;
  /** Logs that it heard of may no longer be on the chain. */
  onReorg(chainId: number): Promise<void>;
}
