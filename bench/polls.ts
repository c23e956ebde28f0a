import { setTimeout as sleep } from "node:timers/promises";
import { openDatabase } from "../db/database.ts";
import { countCasts } from "../governance/counting/count.ts";
import type { PollFile } from "../governance/polls/poll-file.ts";
import { deployCrowdedDao } from "./support/crowd.ts";
import { count, median, ms, percentile, seconds } from "./support/figures.ts";
import { startSite } from "./support/gavel.ts";
import { type Bench, figure, type Row } from "./support/measure.ts";
import { startNode } from "./support/node.ts";
import { ofKind, recordFeed } from "./support/requests.ts";
import { ticks, timed } from "./support/timing.ts";

const MEMBERS_A_MINUTE = 10_000;
const TARGET_MS = 200;
const EDIT_GAP_MS = 5000;
const OPTIONS = ["Oak", "Ash", "Elm", "Yew"];

/** The options get a tenth, two, three and four tenths of the votes. */
const choiceOf = (member: number) => [0, 1, 1, 2, 2, 2, 3, 3, 3, 3][member % 10] as number;

/** The largest election that a poll allows: everyone ranks all 25, each in an order of their own. */
async function timeElection(voters: number): Promise<Row> {
  const options = Array.from({ length: 25 }, (_, at) => ({ id: `${at + 1}`, label: "" }));
  const casts = Array.from({ length: voters }, (_, voter) => {
    const order = options.map(({ id }, at) => ({ id, place: ((Math.sin(voter * 25 + at) * 1e6) % 1) + at / 50 }));
    return {
      choice: order
        .sort((a, b) => a.place - b.place)
        .map(({ id }) => id)
        .join(),
      weight: BigInt(voter + 1) * 10n ** 18n,
    };
  });
  const took = await timed(async () =>
    countCasts({ type: "ranked-choice", options, seats: 12, quorumCounts: null, takesReason: false }, casts),
  );
  return figure(`Poll: electing 12 of 25 from ${count(voters)} whole rankings`, ms(took));
}

export async function measurePolls(bench: Bench): Promise<Row[]> {
  const size = bench.size(MEMBERS_A_MINUTE);
  await using node = await startNode();
  await using site = await startSite();
  const dao = await deployCrowdedDao(node.url, size);
  const { guild, channel, member: moderator, follow } = site.server();
  const members = Array.from({ length: size }, (_, at) => guild.createMember(`member${at}`));
  const db = await openDatabase(site.database);
  await db.transaction(async ({ wallets }) => {
    for (const [at, { id }] of members.entries())
      await wallets.link({ guildId: guild.id, userId: id }, dao.voterAt(at), 0);
  });
  await db.close();

  const received = recordFeed(site);
  const gavel = await site.start({ RPC_URL: node.url });
  await follow(dao.governor);
  await moderator.command(channel, "poll create", { question: "Which tree?", choices: OPTIONS.join(";") });
  const [card] = channel.messages();
  if (!card) throw new Error("The poll has no card.");

  await gavel.usage();
  const taps = [];
  for await (const at of ticks(60_000 / MEMBERS_A_MINUTE, size)) {
    const [sentAt, label] = [performance.now(), `${choiceOf(at) + 1}. ${OPTIONS[choiceOf(at)]}`];
    const tap = members[at]?.click(card, label).then(({ text, acknowledgedInMs }) => {
      if (!text.includes("with 1 GOV")) throw new Error(`A tap was answered: ${text}`);
      return { acknowledged: acknowledgedInMs, answered: performance.now() - sentAt };
    });
    // It is awaited below. Until then, a failure must not count as unhandled.
    tap?.catch(() => {});
    if (tap) taps.push(tap);
  }
  const times = await Promise.all(taps);
  const { cpuMs } = await gavel.usage();
  await sleep(2 * EDIT_GAP_MS);

  const edits = ofKind(received, "edit");
  const shortest = Math.min(...edits.slice(1).map(({ at }, index) => at - (edits[index]?.at ?? 0)));
  const expected = OPTIONS.map((_, option) => members.filter((_, at) => choiceOf(at) === option).length);
  const isShown = OPTIONS.every((label, at) =>
    edits.at(-1)?.text.includes(`**${label}** ${count(expected[at] ?? 0)} GOV`),
  );
  await moderator.command(channel, "poll close");
  const { message } = await moderator.command(channel, "poll export");
  const { ballots } = (await (await fetch(message?.attachments[0]?.url ?? "")).json()) as PollFile;
  const isExact =
    isShown && OPTIONS.every((label, at) => ballots.filter(({ vote }) => vote === label).length === expected[at]);

  const [acknowledged, answered] = [times.map((it) => it.acknowledged), times.map((it) => it.answered)];
  const summary = (all: number[]) =>
    `${ms(percentile(all, 95))} (median ${ms(median(all))}, slowest ${ms(percentile(all, 100))})`;
  return [
    {
      measure: `Poll: a tap acknowledged, of ${count(size)} at ${count(MEMBERS_A_MINUTE)} a minute`,
      target: `95th percentile within ${TARGET_MS} ms`,
      result: summary(acknowledged),
      holds: percentile(acknowledged, 95) <= TARGET_MS,
    },
    figure("Poll: a tap stored and answered", `95th percentile ${summary(answered)}; ${seconds(cpuMs)} of CPU in all`),
    {
      measure: "Poll: edits of its card meanwhile",
      target: "At most one in 5 s",
      result: `${edits.length}, at least ${seconds(shortest)} apart`,
      holds: edits.length > 1 && shortest >= EDIT_GAP_MS,
    },
    {
      measure: "Poll: the count on its card and in its export",
      target: "Exact",
      result: isExact ? "Exact" : "Not what was cast",
      holds: isExact,
    },
    await timeElection(size),
  ];
}
