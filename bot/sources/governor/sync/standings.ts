import type { Context } from "../../../runtime/context.ts";

/** `retrying`: the last poll failed. `behind`: that has lasted, or the follower is catching up. */
type Standing = "level" | "retrying" | "behind";

interface Health {
  isLevel: boolean;
  problem: string | null;
}

const standingOf = ({ isLevel, problem }: Health): Standing => (!isLevel ? "behind" : problem ? "retrying" : "level");

/** The process that follows a chain stores how that goes, so that the others do not call its DAOs up to date. */
export function shareStandings({ db, log }: Context) {
  const stored = new Map<number, Standing>();
  const led = new Set<number>();

  return {
    /** `health` is absent in a process that does not follow the chain. */
    async share(chainId: number, health: Health | undefined): Promise<void> {
      const name = `standing of chain ${chainId}`;
      try {
        if (!health) {
          led.delete(chainId);
          stored.set(chainId, ((await db.settings.get(name)) ?? "behind") as Standing);
        } else if (!led.has(chainId) || stored.get(chainId) !== standingOf(health)) {
          await db.settings.set(name, standingOf(health));
          stored.set(chainId, standingOf(health));
          led.add(chainId);
        }
      } catch (error) {
        log.debug({ err: error }, "Could not share how a chain stands");
      }
    },

    of: (chainId: number, health: Health | undefined) => (health ? standingOf(health) : stored.get(chainId)),
  };
}
