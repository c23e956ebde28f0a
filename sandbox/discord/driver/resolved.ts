import { Refusal } from "../../../governance/refusal.ts";
import { storeFile } from "../messages.ts";
import { channelPayload, memberPayload, rolePayload, userPayload } from "../payloads.ts";
import { channelPermissions } from "../permissions.ts";
import { MAX_FILE_BYTES } from "../request.ts";
import type { ChannelRecord, Upload, UserRecord, World } from "../world.ts";

/** What a member gives for an option or a field: a plain value, a channel, role or member (or its id), or a file. */
export type Value = string | number | boolean | { id: string } | Upload;

export type Resolver = ReturnType<typeof createResolver>;

const idOf = (value: Value) => (typeof value === "object" && "id" in value ? value.id : String(value));

function unknown(kind: string): never {
  throw new Refusal(`That is not a ${kind} of this server.`);
}

/** Turns what a member picked into ids, and collects the `resolved` data that Discord sends along with them. */
export function createResolver(world: World, where: ChannelRecord, picker: UserRecord) {
  const { guild } = where;
  const resolved: Record<string, Record<string, object>> = {};

  function add(kind: string, id: string, payload: object): string {
    resolved[kind] = { ...resolved[kind], [id]: payload };
    return id;
  }

  function role(value: Value): string {
    const found = guild?.roles.get(idOf(value)) ?? unknown("role");
    return add("roles", found.id, rolePayload(found));
  }

  function user(value: Value): string {
    const found = guild?.members.get(idOf(value)) ?? unknown("member");
    const { id } = found.user;
    add("members", id, {
      ...memberPayload(found),
      user: undefined,
      permissions: String(channelPermissions(where, id)),
    });
    return add("users", id, userPayload(found.user));
  }

  return {
    data: () => (Object.keys(resolved).length > 0 ? resolved : undefined),
    role,
    user,
    mentionable: (value: Value) => (guild?.roles.has(idOf(value)) ? role(value) : user(value)),
    channel(value: Value, types?: number[]): string {
      const found = guild?.channels.get(idOf(value)) ?? unknown("channel");
      if (types?.length && !types.includes(found.type)) {
        throw new Refusal(`#${found.name} is not a kind of channel that can be chosen here.`);
      }
      const permissions = String(channelPermissions(found, picker.id));
      // Discord sends a partial channel, without its overwrites.
      const partial = { ...channelPayload(world, found), permission_overwrites: undefined, permissions };
      return add("channels", found.id, partial);
    },
    attachment(value: Value): string {
      if (typeof value !== "object" || !("data" in value)) throw new Refusal("This option takes a file.");
      if (Buffer.byteLength(value.data) > MAX_FILE_BYTES) throw new Refusal("A file may be 10 MiB at most.");
      const attachment = storeFile(world, value);
      return add("attachments", attachment.id, { ...attachment, ephemeral: true });
    },
  };
}
