import type { JoinTerms } from "../../chain/membership/sale.ts";
import type { StakeTerms } from "../../chain/membership/stake.ts";
import type { Address } from "../../governance/hex.ts";
import type { BotContext } from "../sources/source.ts";
import { delegateIntent } from "./intents/delegate.ts";
import { joinIntent } from "./intents/join.ts";
import { resignIntent } from "./intents/resign.ts";
import { stakeIntent } from "./intents/stake.ts";
import { unstakeIntent } from "./intents/unstake.ts";

/** A link that moves money. It does so once for each account. */
interface Once<Terms> {
  daoId: number;
  /** Only in a link of the first release, whose use is not on record: what looks alike after this block is its doing. */
  block?: number;
  /** As the member was shown them. */
  terms: Terms;
}

declare module "../links/intent.ts" {
  /** The links that get, give up and lend voting power. A `null` address is whichever account signs. */
  interface Intents {
    join: Once<JoinTerms> & {
      amount: bigint | null;
      recipient: Address | null;
      /** The DAO's founding holders claim their tokens, which comes before any other way in. */
      hasAllocations?: boolean;
    };
    stake: Once<StakeTerms> & { amount: bigint };
    /** With no amount: withdraw what is ready, or else unstake all. */
    unstake: Once<StakeTerms> & { amount: bigint | "all" | null };
    resign: { daoId: number };
    delegate: { daoId: number; delegatee: Address | null };
  }
}

export function joiningIntents(context: BotContext) {
  return {
    join: joinIntent(context),
    stake: stakeIntent(context),
    unstake: unstakeIntent(context),
    resign: resignIntent(context),
    delegate: delegateIntent(context),
  };
}
