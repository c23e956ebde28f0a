import { setTimeout as sleep } from "node:timers/promises";
import type { Post } from "../../governance/post.ts";
import type { Context } from "../context.ts";
import type { Discord } from "../discord.ts";
import { type Loop, startLoop } from "../loop.ts";
import { deliver } from "./deliver.ts";
import { isRefusedAs, readFailure } from "./read-failure.ts";

/** Enough to keep Discord's 50 requests a second busy while some channels hang. */
const CHANNELS_AT_ONCE = 64;
const LOOK_EVERY_MS = 250;

/** Empties the outbox into Discord: one post at a time in each channel, and many channels at once. */
export function startFeed(context: Context, discord: Discord): Loop {
  const { db, log, now } = context;
  const busy = new Map<string, Promise<void>>();

  async function attempt(post: Post): Promise<void> {
    try {
      await deliver(context, discord, post);
    } catch (error) {
      if (isRefusedAs(error, "text") && !post.withheld) return db.outbox.withhold(post);
      const { problem, waitMs } = readFailure(error, post);
      if (post.failures === 0) log.warn({ err: error, channel: post.channelId, kind: post.kind }, problem);
      await db.outbox.postpone(post, problem, now() + waitMs);
    }
  }

  /** Another process may have the channel, or may have dealt with the post since it was listed. */
  async function attemptAlone({ id, channelId }: Post): Promise<boolean> {
    const lock = `post in ${channelId}`;
    if (!(await db.locks.hold(lock))) return false;
    try {
      const post = await db.outbox.stillDue(id, now());
      if (post?.channelId === channelId) await attempt(post);
      return true;
    } finally {
      await db.locks.release(lock);
    }
  }

  function reportOutbox(error: unknown): void {
    log.error({ err: error }, "Could not work on the outbox");
  }

  async function dispatch(): Promise<void> {
    const room = CHANNELS_AT_ONCE - busy.size;
    if (room === 0) return;
    const wasBusy = new Set(busy.keys());
    const due = await db.outbox.due(now(), [...wasBusy], room);
    for (const post of due) {
      if (wasBusy.has(post.channelId)) continue;
      wasBusy.add(post.channelId);
      const work = attemptAlone(post).then((done) => (done ? loop.wake() : sleep(LOOK_EVERY_MS)), reportOutbox);
      busy.set(
        post.channelId,
        work.finally(() => busy.delete(post.channelId)),
      );
    }
    // One channel's backlog may have filled the page, and hidden others.
    if (due.length === room) loop.wake();
  }

  const loop = startLoop(dispatch, LOOK_EVERY_MS, reportOutbox);
  return {
    wake: loop.wake,
    async stop() {
      await loop.stop();
      await Promise.all(busy.values());
    },
  };
}
