import { chainTime, reachTime } from "../local-chain.ts";
import type { LocalDao } from "../local-dao.ts";

/** By the governor's state number: the view that gives its next deadline, and what happens then. */
const DEADLINES: Record<number, [view: string, event: string]> = {
  0: ["proposalSnapshot", "voting opens"],
  1: ["proposalDeadline", "voting closes"],
  5: ["proposalEta", "can be executed"],
};

/** Reads and moves the demo chain's clock. */
export function timeControls({ node, contract }: LocalDao) {
  const now = () => chainTime(node);

  return {
    now,
    advance: async (seconds: number) => reachTime(node, (await now()) + seconds),

    async nextDeadline(): Promise<{ label: string; at: number } | null> {
      const [present, count] = await Promise.all([now(), contract.getFunction("latestProposalId")()]);
      const deadlines = [];
      for (let id = 1; id <= count; id++) {
        const [view, event] = DEADLINES[Number(await contract.getFunction("state")(id))] ?? [];
        const at = view ? Number(await contract.getFunction(view)(id)) + 1 : 0;
        if (at > present) deadlines.push({ label: `#${id} ${event}`, at });
      }
      return deadlines.sort((a, b) => a.at - b.at)[0] ?? null;
    },
  };
}
