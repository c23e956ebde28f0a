import type { ServerResponse } from "node:http";
import { fileURLToPath } from "node:url";
import fastifyStatic from "@fastify/static";
import Fastify, { type FastifyError, type FastifyRequest } from "fastify";
import { z } from "zod";
import { Refusal } from "../../governance/refusal.ts";
import type { Discord } from "../discord/start-discord.ts";
import { action, createPerformer } from "./actions.ts";
import { type Scene, viewOf } from "./view.ts";

const PAGE = fileURLToPath(new URL("dist/sandbox/chat", import.meta.resolve("gavel-bot/package.json")));
const POLICY = "default-src 'self'; img-src 'self' data: http://127.0.0.1:*; frame-ancestors 'none'";
/** Room for a 10 MiB file in base64. */
const BODY_LIMIT = 16 * 2 ** 20;

const seat = z.object({ member: z.string().optional(), channel: z.string().optional() });

export interface ChatOptions extends Scene {
  discord: Discord;
  port?: number;
}

/** Serves the sandbox's chat page on loopback. A new browser opens it as the first of `members`, in the guild's first channel. */
export async function startChat({ discord, port = 0, ...scene }: ChatOptions) {
  const app = Fastify({ bodyLimit: BODY_LIMIT, forceCloseConnections: true });
  const perform = createPerformer(scene.controls);
  const pages = new Set<ServerResponse>();

  const accountCookie = (id: string) => `gavel_demo_account=${encodeURIComponent(scene.controls.walletOf(id))}`;

  function notify(): void {
    for (const page of pages) page.write("data: change\n\n");
  }

  /** A member is given by id or, to outlast a restart, by name. With neither, it is whoever the wallet signs as. */
  function seatOf({ query, headers }: FastifyRequest) {
    const { member: given, channel } = seat.parse(query);
    const signing = scene.members.find(({ id }) => headers.cookie?.includes(accountCookie(id)));
    const member = given
      ? scene.members.find(({ id, name }) => [id, name].includes(given))
      : (signing ?? scene.members[0]);
    if (!member) throw new Refusal("That member is not in this sandbox. Reload the page.");
    return { member, channel };
  }

  app.addHook("onRequest", async (request, reply) => {
    reply.header("Content-Security-Policy", POLICY);
    if (isForeign(request)) return reply.code(403).send({ error: "The sandbox answers only its own page." });
  });
  app.setErrorHandler<FastifyError>((error, _, reply) => {
    if (error instanceof Refusal) return reply.code(400).send({ error: error.message });
    if (error.statusCode === 413) return reply.code(413).send({ error: "A file may be 10 MiB at most." });
    if (error instanceof z.ZodError || (error.statusCode ?? 500) < 500) {
      return reply.code(400).send({ error: "The sandbox could not read that request. Reload the page." });
    }
    return reply.code(500).send({ error: "The sandbox's chain did not answer. Try again, or restart the demo." });
  });

  await app.register(fastifyStatic, { root: PAGE });
  app.get("/api/view", (request) => {
    const { member, channel } = seatOf(request);
    return viewOf(scene, member, channel);
  });
  app.get("/api/changes", (_, reply) => {
    reply.hijack();
    const page = reply.raw.writeHead(200, { "Content-Type": "text/event-stream", "Cache-Control": "no-store" });
    pages.add(page.on("close", () => pages.delete(page)));
    page.write("data: open\n\n");
  });
  app.post("/api/wallet", async (request, reply) => {
    // Cookies ignore the port, which is how the demo wallet on the bot's pages learns who is signing, and where the chat is.
    const cookies = [accountCookie(seatOf(request).member.id), `gavel_demo_chat=${request.headers.host}`];
    reply.header(
      "Set-Cookie",
      cookies.map((cookie) => `${cookie}; Path=/; SameSite=Lax`),
    );
    return {};
  });
  app.post("/api/act", async (request) => {
    const { member, channel = "" } = seatOf(request);
    const wanted = action.parse(request.body);
    const outcome = await perform(member, channel, wanted);
    if (wanted.do.startsWith("advance")) notify();
    return outcome;
  });

  const url = await app.listen({ port, host: "127.0.0.1" });
  const stopWatching = discord.onChange(notify);
  return {
    url,
    async close(): Promise<void> {
      stopWatching();
      await app.close();
    },
  };
}

/** Any site that the user has open can send requests to loopback, or point a name of its own at it. */
function isForeign({ headers: { host, origin } }: FastifyRequest): boolean {
  return !/^(127\.0\.0\.1|localhost)(:\d+)?$/.test(host ?? "") || (origin !== undefined && origin !== `http://${host}`);
}
