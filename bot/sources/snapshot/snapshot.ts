import { setMaxListeners } from "node:events";
import type { Dao } from "../../../governance/daos/dao.ts";
import type { Rules } from "../../../governance/daos/rules.ts";
import type { Address } from "../../../governance/hex.ts";
import type { WeightBy } from "../../../governance/polls/weight.ts";
import { plural } from "../../../governance/text/format.ts";
import type { Context } from "../../runtime/context.ts";
import type { Source } from "../source.ts";
import { fixSpacePower, readSpacePower } from "./fix-power.ts";
import { startFollower } from "./follow/follower.ts";
import { readPlace } from "./follow/place.ts";
import type { SnapshotOptions } from "./hub/hub.ts";
import { openHub } from "./hub/hub.ts";
import { shareReads } from "./hub/shared-reads.ts";
import { locateSpace } from "./locate.ts";
import { snapshotProposing } from "./propose/proposing.ts";
import { isSpaceName } from "./read-link.ts";
import { refusalWords } from "./refusals.ts";
import { startSequencer } from "./sequencer.ts";
import { profileOf, SNAPSHOT, toUnits } from "./space.ts";
import { snapshotVoting } from "./voting.ts";

/** Another process may be the one that follows, and has then stored nothing for this long. */
const STALE_MS = 120_000;

function rulesIn(dao: Dao): Rules {
  const { voting, threshold } = profileOf(dao);
  const span = (seconds: number) => ({ ticks: BigInt(seconds), seconds });
  return {
    votingDelay: span(voting.delay),
    votingPeriod: voting.period > 0 ? span(voting.period) : null,
    proposalThreshold: threshold === null ? null : BigInt(threshold),
    quorum: voting.quorumType === "rejection" ? null : toUnits(voting.quorum),
    exceedsThreshold: false,
    quorumCounts: null,
    timelockSeconds: null,
    totalSupply: null,
    absoluteMajority: null,
    earlyClose: null,
  };
}

function caveatsOf(dao: Dao): string[] {
  const { flagged, hibernated, voting } = profileOf(dao);
  return [
    flagged && "Snapshot has flagged this space as a scam or an impersonation. Check that it is the one that you mean.",
    hibernated && refusalWords("invalid space settings: space hibernated"),
    voting.privacy === "shutter" &&
      "This space's votes are encrypted until they close, so they are cast on Snapshot's own site.",
  ].filter((caveat) => caveat !== false);
}

/** Spaces on Snapshot's hub. It asks nothing until one is added. */
export function startSnapshot(
  own: Context,
  options: SnapshotOptions,
  onPosts: () => void,
): Source & { powerOn(context: Context, weight: WeightBy<"space">, account: Address): Promise<bigint> } {
  const closing = new AbortController();
  setMaxListeners(0, closing.signal);
  const hub = openHub(own, options, closing.signal);
  const sequencer = startSequencer(own, options, closing.signal);
  const follower = startFollower(own, hub, onPosts, options.pace?.pollMs);
  const services = { hub, sequencer, read: shareReads(hub, own.uptime) };

  return {
    name: SNAPSHOT,
    claims: isSpaceName,
    locate: (context, { typed }) => locateSpace(context, hub, typed, follower.loadHistory),
    describe: (dao) => ({ kind: "Snapshot space", caveats: caveatsOf(dao) }),

    async reached({ db }) {
      const place = await readPlace(db);
      return place && { position: place.time, time: place.time };
    },

    async reread({ db, now }, keys) {
      const proposals = await db.proposals.getAll(keys);
      await db.hubReads.add(proposals.map(({ dao, ref }) => ({ daoId: dao.id, kind: "proposal", ref, dueAt: now() })));
    },

    async health({ db, now }, dao) {
      const [place, { waiting, givenUp }] = await Promise.all([readPlace(db), db.hubReads.loads(dao.id)]);
      const silence =
        place && now() - place.heardAt > STALE_MS
          ? "Gavel has not heard from Snapshot's hub for some minutes. It keeps trying."
          : null;
      const gone = profileOf(dao).isGone
        ? "Snapshot no longer has this space. Use /dao remove to stop following it."
        : null;
      const fact = `Not every vote is listed for ${plural(givenUp, "proposal")}. The scores are Snapshot's own, and are whole.`;
      return {
        problem: follower.problem() ?? silence ?? gone,
        isRetrying: follower.isRetrying(),
        historyProblem: null,
        lacks: givenUp > 0 ? [{ fact }] : [],
        audited: waiting === 0,
      };
    },

    problems: () => [follower.problem()].filter((problem) => problem !== null),
    retry: follower.loadHistory,

    async stop() {
      closing.abort();
      await Promise.all([follower.stop(), sequencer.stop()]);
    },

    rules: async (_context, dao) => rulesIn(dao),
    ...snapshotVoting(services),
    proposing: snapshotProposing(services),
    fixPower: (context, dao) => fixSpacePower(context, services.read, dao),
    powerOn: (context, weight, account) => readSpacePower(context, services.read, weight, account),
  };
}
