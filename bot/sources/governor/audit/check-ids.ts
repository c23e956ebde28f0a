import type { Roll } from "../../../../chain/governor.ts";
import { openGovernor } from "../../../../chain/open-governor.ts";
import { historyProgress } from "../../../../governance/daos/dao.ts";
import type { GovernorDao } from "../../../../governance/governor/profile.ts";
import { isWithdrawn, LIVE_STATES } from "../../../../governance/proposals/lifecycle.ts";
import { type Search, searchFor } from "../fetch-by-id.ts";
import { type Following, type Level, storeLate } from "../sync/following.ts";

/** Each takes up to some sixty calls. */
const SEARCHES_PER_VISIT = 10;
/** Each takes one or two. The first walk goes further, to get past a flood. */
const ASKED = { first: 300, later: 60 };
/** While history is unread, the walk back from the newest proposal ends after this many in a row that are over. */
const OVER_IN_A_ROW = 10;
const MOST_REMEMBERED = 2000;

/** What has been learnt of one DAO's ids, so as not to ask again. */
export interface IdMemory {
  /** What it holds for. */
  of: string;
  /** Ids that were made before the DAO's history starts. */
  tooOld: Set<bigint>;
  /** Those that were found to have ended while history is unread. */
  ended: Map<bigint, "over" | "cancelled">;
  /** Those that were searched for in vain, and wait until the others have had a turn. */
  sought: Set<bigint>;
  /** Nothing at or below this place of the governor's list is wanted. */
  floor: bigint;
  ids: Map<bigint, bigint>;
}

export function idMemory(dao: GovernorDao, { branch }: Level, known: IdMemory | undefined): IdMemory {
  const of = `${dao.startBlock} ${dao.addedBlock} ${historyProgress(dao) === 1} ${branch}`;
  if (known?.of === of) return known;
  return { of, tooOld: new Set(), ended: new Map(), sought: new Set(), floor: 0n, ids: new Map() };
}

export interface IdCheck {
  level: Level;
  memory: IdMemory;
  /** Whether to ask the governor for its list, and to search again for what was missing. */
  thorough: boolean;
}

/**
 * Finds the proposals that a governor has and the record lacks: holes in its list, and those that stored logs name.
 * Returns the block of each that it stored.
 */
export async function checkIds(following: Following, dao: GovernorDao, { level, memory, thorough }: IdCheck) {
  const { db, chain } = following;
  const { head } = level;
  const governor = openGovernor(chain, dao.profile);
  const isWhole = historyProgress(dao) === 1;
  const stored = new Set(await db.audits.proposalIds(dao.id));
  const outcomes = new Map<bigint, Exclude<Search, object> | "stored">();
  const added: number[] = [];
  let searches = 0;

  async function fetch(id: bigint) {
    if (stored.has(id)) return "stored";
    if (memory.tooOld.has(id)) return "too-old";
    if (memory.sought.has(id) || searches++ >= SEARCHES_PER_VISIT) return "missing";
    const found = await searchFor(chain, dao, id, head, dao.startBlock ?? 0);
    if (found === "too-old") memory.tooOld.add(id);
    if (found === "missing") memory.sought.add(id);
    if (typeof found === "string") return found;
    const daoIds = new Map([[dao.profile.address, dao.id]]);
    added.push(...(await storeLate(following, { level, daoIds, logs: [found] })));
    stored.add(id);
    return "stored";
  }

  async function settle(id: bigint) {
    const known = outcomes.get(id);
    if (known) return known;
    const outcome = await fetch(id);
    outcomes.set(id, outcome);
    if (outcome === "missing") await db.findings.add(dao.id, "missing", [id]);
    await db.findings.clear(dao.id, outcome === "missing" ? ["lead"] : ["lead", "missing"], id);
    return outcome;
  }

  /** A cancelled one does not count towards the end of the walk, or a flood of them could hide an open one. */
  async function stageOf(id: bigint): Promise<"open" | "over" | "cancelled"> {
    const known = memory.tooOld.has(id) ? "over" : memory.ended.get(id);
    if (known) return known;
    const state = await governor.state(id, head);
    if (state !== null && LIVE_STATES.includes(state)) return "open";
    const stage = state !== null && isWithdrawn(state) ? "cancelled" : "over";
    memory.ended.set(id, stage);
    return stage;
  }

  async function walk({ count, idAt }: Roll): Promise<void> {
    const isCounted = dao.profile.ids === "counted";
    if (!isCounted && BigInt(stored.size) >= count) return;
    const remembered = memory.ended.size + memory.ids.size;
    const most = remembered > MOST_REMEMBERED ? 1 : ASKED[remembered === 0 && !isWhole ? "first" : "later"];
    let over = 0;
    for (let place = count, asked = 0; place > memory.floor && asked < most; place--) {
      const known = isCounted ? place : memory.ids.get(place);
      const id = known ?? (await idAt(place));
      if (id === null) return;
      if (!isCounted) memory.ids.set(place, id);
      if (known === undefined || !(stored.has(id) || memory.ended.has(id))) asked++;
      if (stored.has(id)) continue;
      const stage = isWhole ? "open" : await stageOf(id);
      over = stage === "over" ? over + 1 : 0;
      const outcome = stage === "open" ? await settle(id) : null;
      const isLowest = outcome === "none" && ![...stored].some((other) => other < place);
      if (over >= OVER_IN_A_ROW || outcome === "too-old" || (isLowest && place < count)) {
        memory.floor = isWhole || outcome !== null ? place : memory.floor;
        return;
      }
      // Ids that no proposal has, as below where a Bravo took over from its Alpha, run down to the next stored one.
      if (outcome === "none")
        place = [...stored].reduce((next, one) => (one < place && one > next ? one : next), 0n) + 1n;
    }
  }

  const roll = thorough ? await governor.roll(head.number) : null;
  if (roll) await walk(roll);
  for (const id of await db.findings.proposalIds(dao.id, thorough ? ["lead", "missing"] : ["lead"])) await settle(id);
  for (const id of await db.findings.proposalIds(dao.id, ["missing"])) if (stored.has(id)) await settle(id);
  if (thorough && searches <= SEARCHES_PER_VISIT) memory.sought.clear();
  return added;
}
