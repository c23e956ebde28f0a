import { randomUUID } from "node:crypto";
import type { Server } from "node:http";
import { GatewayCloseCodes as Close, GatewayIntentBits as Intent, GatewayOpcodes as Op } from "discord.js";
import { type WebSocket, WebSocketServer } from "ws";
import { z } from "zod";
import { guildCreatePayload, userPayload } from "./payloads.ts";
import { joinedGuilds } from "./permissions.ts";
import type { GuildRecord, World } from "./world.ts";

const PRIVILEGED = Intent.GuildMembers | Intent.GuildPresences | Intent.MessageContent;
const GUILDS_PER_SHARD = 2500;
const RESUMABLE_EVENTS = 2000;
const RESUMABLE_MS = 180_000;

const frame = z.discriminatedUnion("op", [
  z.object({ op: z.literal([Op.Heartbeat, Op.PresenceUpdate]) }),
  z.object({
    op: z.literal(Op.Identify),
    d: z.object({ token: z.string(), intents: z.int(), shard: z.tuple([z.int(), z.int()]).default([0, 1]) }),
  }),
  z.object({ op: z.literal(Op.Resume), d: z.object({ token: z.string(), session_id: z.string(), seq: z.int() }) }),
]);
type Data<T> = Extract<z.output<typeof frame>, { op: T; d: unknown }>["d"];

interface Session extends Data<Op.Identify> {
  id: string;
  socket?: WebSocket;
  sequence: number;
  /** The latest frames, for a resume. */
  backlog: string[];
  expiry?: NodeJS.Timeout;
}

/** A test's hold on the bot's gateway connections. */
export interface GatewayControls {
  /** How many sessions are connected now, and how many were ever identified and resumed. */
  stats(): { connected: number; identified: number; resumed: number };
  /** Asks every session to reconnect (op 7). It may resume. */
  reconnect(): void;
  /** Closes every connection with this code. The default, 4000, allows a resume. */
  disconnect(code?: number): void;
  /** Ends every session (op 9), so that the bot identifies anew and misses what happens meanwhile. */
  invalidate(): void;
}

/** Serves the gateway on the REST server's port. */
export function serveGateway(world: World, server: Server, token: string): GatewayControls & { close(): void } {
  const sockets = new WebSocketServer({ server, maxPayload: 4096 });
  const sessions = new Map<string, Session>();
  const counts = { identified: 0, resumed: 0 };

  function identify(socket: WebSocket, data: Data<Op.Identify>) {
    const [shard, shardCount] = data.shard;
    if (shard < 0 || shard >= shardCount) return socket.close(Close.InvalidShard, "Invalid shard.");
    if (data.intents & PRIVILEGED) return socket.close(Close.DisallowedIntents, "Disallowed intent(s).");
    const session: Session = { ...data, id: randomUUID(), sequence: 0, backlog: [] };
    const guilds = joinedGuilds(world).filter((guild) => serves(session, guild));
    if (guilds.length > GUILDS_PER_SHARD) return socket.close(Close.ShardingRequired, "Sharding required.");
    counts.identified++;
    attach(session, socket);
    greet(world, session, guilds);
  }

  function resume(socket: WebSocket, { session_id, seq }: Data<Op.Resume>) {
    const session = sessions.get(session_id);
    const missed = (session?.sequence ?? 0) - seq;
    if (!session || missed > session.backlog.length) return send(socket, Op.InvalidSession, false);
    if (missed < 0) return socket.close(Close.InvalidSeq, "Invalid seq.");
    counts.resumed++;
    attach(session, socket);
    for (const event of session.backlog.slice(session.backlog.length - missed)) socket.send(event);
    dispatch(session, "RESUMED", {});
  }

  function attach(session: Session, socket: WebSocket): void {
    clearTimeout(session.expiry);
    session.socket = socket;
    sessions.set(session.id, session);
    socket.once("close", (code) => {
      if (session.socket !== socket) return;
      session.socket = undefined;
      if (code === 1000 || code === 1001) sessions.delete(session.id);
      else session.expiry = setTimeout(() => sessions.delete(session.id), RESUMABLE_MS).unref();
    });
  }

  function receive(socket: WebSocket, text: string) {
    const received = decode(text);
    if (!received) return socket.close(Close.DecodeError, "Error while decoding payload.");
    if (received.op === Op.Heartbeat) return send(socket, Op.HeartbeatAck, null);
    if (!("d" in received)) return;
    if (received.d.token.replace(/^Bot /, "") !== token) {
      return socket.close(Close.AuthenticationFailed, "Authentication failed.");
    }
    return received.op === Op.Identify ? identify(socket, received.d) : resume(socket, received.d);
  }

  sockets.on("connection", (socket, request) => {
    socket.on("error", () => socket.terminate());
    if (!/[?&]v=10(&|$)/.test(request.url ?? "")) return socket.close(Close.InvalidAPIVersion, "Invalid API version.");
    socket.on("message", (data) => receive(socket, String(data)));
    send(socket, Op.Hello, { heartbeat_interval: 41_250 });
  });

  world.events.on("dispatch", ({ type, data, guild, intent }) => {
    for (const session of sessions.values()) {
      if (serves(session, guild) && (!intent || session.intents & intent)) dispatch(session, type, data);
    }
  });

  return {
    stats: () => ({ ...counts, connected: [...sessions.values()].filter(({ socket }) => socket).length }),
    reconnect() {
      for (const socket of sockets.clients) send(socket, Op.Reconnect, null);
    },
    disconnect(code = Close.UnknownError) {
      for (const socket of sockets.clients) socket.close(code);
    },
    invalidate() {
      for (const { socket } of sessions.values()) if (socket) send(socket, Op.InvalidSession, false);
      sessions.clear();
    },
    close() {
      for (const socket of sockets.clients) socket.terminate();
      sockets.close();
    },
  };
}

/** The gateway's address. */
export const gatewayUrl = (world: World) => world.origin.replace("http", "ws");

function greet(world: World, session: Session, guilds: GuildRecord[]): void {
  dispatch(session, "READY", {
    v: 10,
    user: userPayload(world.bot),
    application: { id: world.bot.id, flags: 0 },
    session_id: session.id,
    resume_gateway_url: gatewayUrl(world),
    shard: session.shard,
    guilds: guilds.map(({ id }) => ({ id, unavailable: true })),
  });
  if (!(session.intents & Intent.Guilds)) return;
  for (const guild of guilds) {
    dispatch(session, "GUILD_CREATE", { ...guildCreatePayload(world, guild), unavailable: false });
  }
}

function serves({ shard: [shard, count] }: Session, guild?: GuildRecord): boolean {
  return Number((BigInt(guild?.id ?? 0) >> 22n) % BigInt(count)) === shard;
}

function dispatch(session: Session, type: string, data: object): void {
  const event = JSON.stringify({ op: Op.Dispatch, s: ++session.sequence, t: type, d: data });
  if (session.backlog.push(event) > RESUMABLE_EVENTS) session.backlog.shift();
  session.socket?.send(event);
}

function send(socket: WebSocket, op: Op, data: unknown): void {
  socket.send(JSON.stringify({ op, d: data, s: null, t: null }));
}

function decode(text: string) {
  try {
    return frame.parse(JSON.parse(text));
  } catch {
    return undefined;
  }
}
