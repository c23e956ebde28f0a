import { setTimeout as sleep } from "node:timers/promises";
import { codeOf, inWords } from "../../governance/effects/phrase.ts";
import type { Part, Post } from "../../governance/posts/post.ts";
import type { Context } from "../runtime/context.ts";
import type { Discord } from "../runtime/discord/connect.ts";
import { LINK_REFUSED, NoAnswer } from "../runtime/discord/failure.ts";
import { createKeyedPool } from "../runtime/keyed-pool.ts";
import { type Loop, startLoop } from "../runtime/loop.ts";
import { createPause } from "../runtime/setbacks.ts";
import { createCourier } from "./courier.ts";
import { deliver } from "./deliver.ts";
import { readFailure, refusedParts } from "./read-failure.ts";

/** Enough to keep Discord's 50 requests a second busy while some channels hang. */
const CHANNELS_AT_ONCE = 64;
const LOOK_EVERY_MS = 250;

const WITHOUT: Record<Part, string> = {
  filtered: "Discord's filters refused a post. Sending it without its link or outsiders' text",
  text: "Discord refused a post's text as invalid. Sending it without outsiders' text",
  links: LINK_REFUSED,
  reply: "Discord refused a note as a reply to its card. Sending it by itself",
};

/** Empties the outbox into Discord: one post at a time in each channel, and many channels at once. */
export function startFeed(context: Context, discord: Discord): Loop {
  const { db, log, now } = context;
  const busy = createKeyedPool<string>();
  const courier = createCourier(context, discord);
  const pause = createPause(context, "Could not keep the outbox in the database; pausing all posts");

  /** Throws only if the database cannot record what happened. */
  async function attempt(post: Post): Promise<void> {
    try {
      await deliver(context, courier, post);
    } catch (error) {
      const about = { err: error instanceof NoAnswer ? error.cause : error, channel: post.channelId, kind: post.kind };
      const parts = refusedParts(error).filter((part) => !post.withheld.includes(part));
      if (parts.length > 0) {
        await db.outbox.withhold(post, parts);
        for (const part of parts) log.warn(about, WITHOUT[part]);
        return;
      }
      const { problem, waitMs } = readFailure(error, post);
      await db.outbox.postpone(post, problem, now() + waitMs);
      if (codeOf(problem) === "ownFault") log.error(about, "Could not prepare or record a post; trying again");
      else if (post.failures === 0) log.warn(about, inWords(problem));
    }
  }

  /** Another process may have the channel, or may have dealt with the post since it was listed. */
  async function attemptAlone(listed: Post): Promise<boolean> {
    const { id, channelId } = listed;
    const lock = `post in ${channelId}`;
    if (!(await db.locks.hold(lock))) return false;
    try {
      // Discord is asked nothing until the outcome could be recorded.
      if (pause.isWary()) await db.outbox.touch(listed);
      const post = await db.outbox.stillDue(id, now());
      if (post?.channelId === channelId) await attempt(post);
      pause.succeed();
      return true;
    } finally {
      await db.locks.release(lock);
    }
  }

  async function dispatch(): Promise<void> {
    const room = CHANNELS_AT_ONCE - busy.size();
    if (room === 0 || pause.isOn()) return;
    const wasBusy = new Set(busy.keys());
    const due = await db.outbox.due(now(), [...wasBusy], room);
    for (const post of due) {
      if (wasBusy.has(post.channelId)) continue;
      wasBusy.add(post.channelId);
      busy.run(post.channelId, () =>
        attemptAlone(post).then((done) => (done ? loop.wake() : sleep(LOOK_EVERY_MS)), pause.fail),
      );
    }
    // One channel's backlog may have filled the page, and hidden others.
    if (due.length === room) loop.wake();
  }

  const loop = startLoop(dispatch, LOOK_EVERY_MS, pause.fail);
  return {
    wake: loop.wake,
    async stop() {
      await loop.stop();
      await busy.idle();
    },
  };
}
