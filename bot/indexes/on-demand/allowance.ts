import type { Chain } from "../../../chain/chain.ts";
import type { Context } from "../../runtime/context.ts";

const DAY_MS = 86_400_000;
/** What treasuries and delegates may cost on one chain, however many people ask. A day's worth can be saved up. */
const CALLS_PER_DAY = 5000;

/** The same chain, with its calls charged to the allowance. */
export interface Meter {
  chain: Chain;
  /** Charges the calls made so far. False once the allowance is used up. */
  settle(): Promise<boolean>;
}

/** Whether less than this `share` of it is used up. */
export async function hasAllowance({ db, now }: Context, chainId: number, share = 1): Promise<boolean> {
  return (await db.scans.debtMs(chainId, now())) < share * DAY_MS;
}

export function meter(context: Context, chain: Chain): Meter {
  let calls = 0;
  function charged<Answer>(answer: Answer): Answer {
    calls++;
    return answer;
  }

  return {
    chain: {
      ...chain,
      request: (method, params) => charged(chain.request(method, params)),
      block: (tag) => charged(chain.block(tag)),
      call: (call, atBlock) => charged(chain.call(call, atBlock)),
      async *logs(query) {
        for await (const page of chain.logs(query)) yield charged(page);
      },
    },
    async settle() {
      const ms = Math.ceil((calls * DAY_MS) / CALLS_PER_DAY);
      calls = 0;
      if (ms > 0) await context.db.scans.addDebt(chain.id, ms, context.now());
      return hasAllowance(context, chain.id);
    },
  };
}
