import { chainTime, reachTime } from "../local-chain.ts";
import type { LocalDao } from "../local-dao.ts";
import type { SnapshotWorld } from "../snapshot/world.ts";

/** By the governor's state number: the view that gives its next deadline, and what happens then. */
const DEADLINES: Record<number, [view: string, event: string]> = {
  0: ["proposalSnapshot", "voting opens"],
  1: ["proposalDeadline", "voting closes"],
  5: ["proposalEta", "can be executed"],
};

export type Deadline = { label: string; at: number };

export interface TimeControls {
  now(): Promise<number>;
  advance(seconds: number): Promise<void>;
  nextDeadline(): Promise<Deadline | null>;
}

const earliest = (deadlines: Deadline[]) => deadlines.sort((a, b) => a.at - b.at)[0] ?? null;

/** Reads and moves the clocks of the demo's hub and chain, as one. Polls go by the hub's, and `ofPolls` are their deadlines. */
export function timeControls(snapshot: SnapshotWorld, dao: LocalDao | null, ofPolls: Deadline[]): TimeControls {
  const chain = dao && chainControls(dao);
  const now = async () => (await chain?.now()) ?? snapshot.time();
  return {
    now,
    async advance(seconds) {
      const target = (await now()) + seconds;
      await chain?.advance(seconds);
      snapshot.advance(Math.max(0, target - snapshot.time()));
    },
    async nextDeadline() {
      const onHub = [...snapshot.rows.proposals.values()].flatMap(({ id, start, end }) => [
        { label: `#${id.slice(2, 8)} voting opens`, at: start + 1 },
        { label: `#${id.slice(2, 8)} voting closes`, at: end + 1 },
      ]);
      const present = Math.max(await now(), snapshot.time());
      return earliest([
        ...[...onHub, ...ofPolls].filter(({ at }) => at > present),
        ...[(await chain?.nextDeadline()) ?? []].flat(),
      ]);
    },
  };
}

function chainControls({ node, contract }: LocalDao): TimeControls {
  const now = () => chainTime(node);

  return {
    now,
    advance: async (seconds: number) => reachTime(node, (await now()) + seconds),

    async nextDeadline() {
      const [present, count] = await Promise.all([now(), contract.getFunction("latestProposalId")()]);
      const deadlines = [];
      for (let id = 1; id <= count; id++) {
        const [view, event] = DEADLINES[Number(await contract.getFunction("state")(id))] ?? [];
        const at = view ? Number(await contract.getFunction(view)(id)) + 1 : 0;
        if (at > present) deadlines.push({ label: `#${id} ${event}`, at });
      }
      return earliest(deadlines);
    },
  };
}
