import { PassThrough } from "node:stream";
import type { FastifyInstance } from "fastify";
import { z } from "zod";
import type { Dashboard } from "../../bot/dashboard/dashboard.ts";
import { HEARTBEAT_MS, MOST_TOPICS } from "../../governance/api/topics.ts";
import { PER_MINUTE } from "./limits.ts";
import { limit } from "./link-pages.ts";

const topic = z.string().max(120);
const query = z.object({ topic: z.union([topic.transform((one) => [one]), z.array(topic).max(MOST_TOPICS)]) });

const HEADERS = {
  "content-type": "text/event-stream",
  // With these, a reverse proxy passes each event on at once, and neither gathers nor compresses them.
  "cache-control": "no-store, no-transform",
  "x-accel-buffering": "no",
};

/** The stream of server-sent events on which an open page hears of changes. */
export async function serveChanges(app: FastifyInstance, { dashboard }: { dashboard: Dashboard }): Promise<void> {
  const streams = new Set<PassThrough>();
  app.addHook("preClose", async () => {
    for (const stream of streams) stream.destroy();
  });

  app.get("/changes", { ...limit(PER_MINUTE.page), exposeHeadRoute: false }, (request, reply) => {
    const stream = new PassThrough();
    // A page that has stopped reading is let go, and starts afresh if it comes back.
    const send = (stamps: object) => stream.write(`data: ${JSON.stringify(stamps)}\n\n`) || stream.destroy();
    const stopListening = dashboard.changes.listen(query.parse(request.query).topic, send);
    const heartbeat = setInterval(send, HEARTBEAT_MS, {});
    streams.add(stream);
    stream.on("close", () => {
      clearInterval(heartbeat);
      stopListening();
      streams.delete(stream);
    });
    return reply.headers(HEADERS).send(stream);
  });
}
