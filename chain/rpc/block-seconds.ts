import { type Block, type Chain, headOf } from "../chain.ts";

const FRESH_MS = 60 * 60_000;
/** How far back to measure from: the first of these that the node still has. */
const DISTANCES = [5000, 100];
/** Ethereum's slot, for a chain too young to measure. */
const UNMEASURED_SECONDS = 12;

type Pace = Awaited<ReturnType<Chain["blockSeconds"]>>;

/** `Chain.blockSeconds`: measured when first asked for, and again when that has grown old. */
export function createBlockTimer(): (block: Chain["block"]) => Promise<Pace> {
  let pace: Promise<Pace> | null = null;
  let measuredAt = 0;

  return (block) => {
    if (pace && performance.now() - measuredAt < FRESH_MS) return pace;
    const earlier = pace;
    measuredAt = performance.now();
    pace = measure(block).catch((error: unknown) => {
      pace = earlier;
      if (earlier) return earlier;
      throw error;
    });
    return pace;
  };
}

async function measure(block: Chain["block"]): Promise<Pace> {
  const head = await headOf({ block });
  let past: Block | null = null;
  // Never from block 0, whose timestamp is often made up.
  for (const distance of DISTANCES) past ??= await block(Math.max(head.number - distance, 1));

  const seconds = head.timestamp - (past ?? head).timestamp;
  const per = (blocks: number) => (blocks > 0 && seconds > 0 ? seconds / blocks : UNMEASURED_SECONDS);
  return {
    own: per(head.number - (past ?? head).number),
    l1: head.l1Number === null ? null : per(head.l1Number - (past?.l1Number ?? head.l1Number)),
  };
}
