import { Counter, Gauge, Registry } from "prom-client";
import { FAULT_CODES } from "../../db/fault.ts";
import type { Context } from "../runtime/context.ts";

type Sample = [labels: Record<string, string | number>, value: number];

/** How things stand now. What comes from the database is the same from any process. */
export async function readGauges(
  { db, chains, log, now }: Context,
  ready: boolean,
  followed: { chainId: number; way: string; audits: number }[],
): Promise<Registry> {
  const registry = new Registry();
  function gauge(name: string, help: string, samples: Sample[]): void {
    const labelNames = Object.keys(samples[0]?.[0] ?? {});
    const made = new Gauge({ name: `gavel_${name}`, help, labelNames, registers: [registry] });
    for (const [labels, value] of samples) made.set(labels, value);
  }
  const secondsSince = (ms: number) => Math.max(0, now() - ms) / 1000;

  const read = () =>
    Promise.all([db.health.heads(), db.health.backlogs(now()), db.findings.counts(), db.gaps.sizes()]).catch(
      (error: unknown) => log.warn({ err: error }, "Could not read the database for metrics"),
    );
  // A server that has fallen silent would keep the scrape waiting past its time, and so hide the cause.
  const stored = db.fault()?.code === "unreachable" ? null : await read();
  const fault = db.fault();
  gauge("ready", "1 while /readyz says so.", [[{}, Number(ready && !fault)]]);
  gauge("database_up", "1 while the database can be read and written.", [[{}, stored && !fault ? 1 : 0]]);
  gauge(
    "database_fault",
    "1 for what is wrong with the database.",
    FAULT_CODES.map((cause) => [{ cause }, Number(cause === fault?.code)]),
  );
  gauge(
    "rpc_url_up",
    "1 if the last request to this URL, numbered by its place in RPC_URL, was answered.",
    chains.endpoints().map(({ problem }, index) => [{ url: index + 1 }, Number(problem === null)]),
  );
  if (followed.length > 0) {
    const ways = followed.map(({ chainId, way }): Sample => [{ chain: chainId, way }, 1]);
    gauge("following", "1 for the way in which this process hears of a chain's logs.", ways);
    const help = "Whole rounds of the audit since this process began to follow the chain.";
    const rounds = new Counter({ name: "gavel_audits_total", help, labelNames: ["chain"], registers: [registry] });
    for (const { chainId, audits } of followed) rounds.inc({ chain: chainId }, audits);
  }
  if (!stored) return registry;

  const [heads, backlogs, findings, gaps] = stored;
  if (heads.length > 0) {
    const lags = heads.map(({ chainId, time }): Sample => [{ chain: chainId }, secondsSince(time * 1000)]);
    gauge("sync_lag_seconds", "The age of the newest block that has been read.", lags);
    const blocks = heads.map(({ chainId, block }): Sample => [{ chain: chainId }, block]);
    gauge("sync_block", "The number of the newest block that has been read.", blocks);
    const ofChains = (counts: { chainId: number; count: number }[]) =>
      heads.map(
        ({ chainId }): Sample => [{ chain: chainId }, counts.find((one) => one.chainId === chainId)?.count ?? 0],
      );
    gauge("daos_with_findings", "DAOs whose record is known to fall short of the contract.", ofChains(findings));
    gauge("gap_blocks", "Blocks that were passed over and have not been read yet.", ofChains(gaps));
  }

  const groups = Object.entries({ working: false, failing: true }).map(([channels, failing]) => ({
    labels: { channels },
    members: backlogs.filter((backlog) => backlog.failing === failing),
  }));
  gauge(
    "outbox_depth",
    "Posts and edits that should have gone out by now.",
    groups.map(({ labels, members }) => [labels, members.reduce((sum, { posts }) => sum + posts, 0)]),
  );
  gauge(
    "outbox_age_seconds",
    "How long the oldest unsent post has waited.",
    groups.map(({ labels, members }) => [
      labels,
      members.reduce((most, { oldestMs }) => Math.max(most, oldestMs === null ? 0 : secondsSince(oldestMs)), 0),
    ]),
  );
  return registry;
}
