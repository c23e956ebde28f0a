import { voterAt } from "../space-stage.ts";
import { dice } from "./dice.ts";

export const SPACE = "ordeal.eth";

const DAY = 86_400;
const FAULTS = ["down", "error", "throttled", "lost"];

/** A space that is busy while its hub fails and lags. It has dice of its own, so that the hub's timing moves no others. */
export function busySpace(hub, seed) {
  const [random, spoiler] = [dice(seed + 1), dice(seed + 2)];
  const proposals = [];
  const faults = {};
  let earlier = structuredClone(hub.rows);
  let reasons = 0;

  hub.setSpace({ id: SPACE });
  const count = (name) => (faults[name] = (faults[name] ?? 0) + 1);
  const open = () => proposals.filter(({ id, deleted }) => !deleted && hub.stateOf(hub.proposalAt(id)) === "active");

  return {
    proposals,
    faults,

    spoil() {
      hub.controls.fault = () => {
        const fault = spoiler.below(5) === 0 ? spoiler.pick(FAULTS) : undefined;
        if (fault) count(`hub ${fault}`);
        return fault;
      };
      // A replica that is behind as a whole, or only in its rows.
      hub.controls.replica = () => {
        if (spoiler.below(6) > 0) return undefined;
        count("hub lag");
        return spoiler.below(2) === 0 ? earlier : { ...earlier, messages: hub.rows.messages };
      };
    },

    act(round) {
      earlier = structuredClone(hub.rows);
      hub.advance(DAY / 2);
      const title = `Space ${round}.`;
      const created = hub.time() - random.below(5) * DAY;
      proposals.push({
        title,
        id: hub.propose(SPACE, { title, created, end: hub.time() + 2 * DAY, author: voterAt(100 + round) }),
      });
      for (let votes = 0; votes < 4; votes++) {
        const { id } = random.pick(open());
        hub.vote(id, {
          voter: voterAt(random.below(4)),
          choice: 1 + random.below(3),
          vp: 1 + random.below(9),
          reason: `Because ${++reasons}`,
        });
      }
      if (round % 5 === 3) hub.remove(Object.assign(open()[0], { deleted: true }).id);
      hub.requests.length = 0;
    },

    calm() {
      Object.assign(hub.controls, { fault: undefined, replica: undefined });
      hub.advance(3 * DAY);
    },
  };
}
