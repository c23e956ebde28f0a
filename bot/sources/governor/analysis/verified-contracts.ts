import { setTimeout as sleep } from "node:timers/promises";
import { isDatabaseFault } from "../../../../db/fault.ts";
import type { Address } from "../../../../governance/hex.ts";
import type { Context } from "../../../runtime/context.ts";
import { createKeyedPool } from "../../../runtime/keyed-pool.ts";
import { startSoleLoop } from "../../../runtime/loop.ts";
import { createSetbacks } from "../../../runtime/setbacks.ts";

const LOOK_MS = 2000;
/** Two a second, to spare a free service. */
const PER_LOOK = 4;
const RETRY_MS = { first: 10_000, longest: 3_600_000 };
/** How long a member's preview waits for names. */
const PATIENCE_MS = 2000;

export type VerifiedContracts = ReturnType<typeof startVerifiedContracts>;

/** Asks Sourcify about the contracts that proposals call, apart from all that draws a card. */
export function startVerifiedContracts(context: Context) {
  const { db, log, chains, sourcify, now, uptime } = context;
  const setbacks = createSetbacks<string>(uptime, RETRY_MS.first, RETRY_MS.longest);
  const stopping = new AbortController();
  const asking = createKeyedPool<string, boolean>();
  let isFailing = false;

  async function fetchContract(chainId: number, address: Address): Promise<void> {
    const chain = chains.get(chainId);
    if (!chain) throw new Error("Gavel has no connection to that chain.");
    const source = (await sourcify?.lookUp(chain, address, stopping.signal)) ?? null;
    await db.transaction(async ({ verified, analyses }) => {
      if (await verified.save(chainId, address, source, now())) await analyses.outdateNaming(chainId, address);
    });
  }

  /** False if it failed. */
  function lookUp(chainId: number, address: Address): Promise<boolean> {
    const key = `${chainId} ${address}`;
    const settle = (error: unknown): boolean => {
      if (error) setbacks.note(key);
      else setbacks.forget(key);
      const isNews = error && !isFailing && !stopping.signal.aborted && !isDatabaseFault(error);
      if (isNews) log.warn({ err: error }, "Could not look a contract up on Sourcify; trying again");
      isFailing = Boolean(error);
      return !error;
    };
    return asking.run(key, () => fetchContract(chainId, address).then(settle, settle));
  }

  const isReady = (chainId: number, address: Address) => !setbacks.isResting(`${chainId} ${address}`);

  async function look(): Promise<void> {
    const wanted = (await db.verified.wanted()).filter(({ chainId, address }) => isReady(chainId, address));
    for (const { chainId, address } of wanted.slice(0, PER_LOOK)) if (!(await lookUp(chainId, address))) return;
  }

  const loop = sourcify && startSoleLoop(context, "look up verified contracts", LOOK_MS, look);

  return {
    /** Looks the first few up at once, and waits only a moment for the answers. */
    async hurry(chainId: number, addresses: Address[]): Promise<void> {
      const first = addresses.filter((address) => isReady(chainId, address)).slice(0, PER_LOOK);
      const answers = Promise.all(first.map((address) => lookUp(chainId, address)));
      await Promise.race([answers, sleep(PATIENCE_MS, undefined, { ref: false })]);
    },

    async stop(): Promise<void> {
      stopping.abort();
      await Promise.all([loop?.stop(), asking.idle()]);
    },
  };
}
