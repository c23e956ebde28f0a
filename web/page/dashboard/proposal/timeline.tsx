import { isDecided, isWithdrawn } from "../../../../governance/proposals/lifecycle.ts";
import { Time } from "../../ui/time.tsx";
import { Explore } from "../parts/address.tsx";
import { Card } from "../parts/card.tsx";
import type { View } from "../site.ts";

const EVENT_NAMES = {
  queued: "Queued",
  executed: "Executed",
  cancelled: "Cancelled",
  extended: "Deadline moved",
  vetoed: "Vetoed",
  edited: "Edited",
};

interface Moment {
  name: string;
  time: number;
  past: boolean;
  estimated?: boolean;
  hash?: string | null;
}

function momentsOf({ dao, proposal }: View): Moment[] {
  const { state, bridged, editableUntil, createdAt, opensAt, closesAt, eta, expiresAt, events } = proposal;
  const estimated = !dao.exactTimes;
  const cancelledAt = events.find(({ kind }) => kind === "cancelled" || kind === "vetoed")?.time ?? 0;
  const reached = (time: number) => !isWithdrawn(state) || time <= cancelledAt;
  const [opened, closed] = [state !== "pending", isDecided(state) || isWithdrawn(state)];
  const logged = (wanted: (kind: string) => boolean) =>
    events
      .filter(({ kind }) => wanted(kind))
      .map(({ kind, time, timeEstimated, transactionHash }) => ({
        name: kind === "executed" && bridged === "all" ? "Sent across a bridge" : EVENT_NAMES[kind],
        time,
        past: true,
        estimated: timeEstimated,
        hash: transactionHash,
      }));

  // In the order of the lifecycle: sorting by time would let an estimate put execution before the vote.
  const moments: (Moment | false)[] = [
    createdAt !== null && { name: "Proposed", time: createdAt, past: true, hash: proposal.transactionHash },
    ...logged((kind) => kind === "edited"),
    editableUntil !== null && { name: "Can be edited until", time: editableUntil, past: false, estimated },
    reached(opensAt) && { name: opened ? "Voting opened" : "Voting opens", time: opensAt, past: opened, estimated },
    ...logged((kind) => kind === "extended"),
    reached(closesAt) && { name: closed ? "Voting closed" : "Voting closes", time: closesAt, past: closed, estimated },
    ...logged((kind) => kind !== "extended" && kind !== "edited"),
    state === "queued" && eta !== null && { name: "Can be executed from", time: eta, past: false },
    state === "queued" && expiresAt !== null && { name: "Expires", time: expiresAt, past: false },
    state === "expired" && expiresAt !== null && { name: "Expired", time: expiresAt, past: true },
  ];
  return moments.filter((moment) => moment !== false);
}

export function Timeline(view: View) {
  return (
    <Card title="Timeline">
      <ol class="timeline">
        {momentsOf(view).map(({ name, time, past, estimated, hash }, index) => {
          const when = (
            <span>
              {estimated && "About "}
              <Time unixTime={time} />
            </span>
          );
          return (
            <li key={index} class={past ? "past" : undefined}>
              <p>{name}</p>
              <p class="muted small">
                {hash ? (
                  <Explore dao={view.dao} kind="tx" id={hash}>
                    {when}
                  </Explore>
                ) : (
                  when
                )}
              </p>
            </li>
          );
        })}
      </ol>
    </Card>
  );
}
