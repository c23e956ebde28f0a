import { z } from "zod";
import { dmOf } from "../channels.ts";
import { refuse } from "../errors.ts";
import { gatewayUrl } from "../gateway.ts";
import { channelPayload, userPayload } from "../payloads.ts";
import { guildPermissions, joinedGuilds } from "../permissions.ts";
import { ok, type Routes } from "../request.ts";
import { parseForm, snowflake } from "../schemas/form.ts";
import type { World } from "../world.ts";

const paging = z.object({ limit: z.coerce.number().int().min(1).max(200).default(200), after: snowflake.default("0") });

/** The bot's own account and application, other users, and the way to the gateway. */
export function accountRoutes(world: World, shards: number): Routes {
  const userOf = (id = "") => world.users.get(id) ?? refuse("unknownUser");
  const application = () => ok(applicationPayload(world));
  return {
    "GET /gateway/bot": () =>
      ok({
        url: gatewayUrl(world),
        shards,
        session_start_limit: { total: 1000, remaining: 1000, reset_after: 86_400_000, max_concurrency: 16 },
      }),
    "GET /applications/@me": application,
    "GET /oauth2/applications/@me": application,
    "GET /users/@me": () => ok({ ...userPayload(world.bot), mfa_enabled: false, locale: "en-US" }),
    "GET /users/:user": ({ params }) => ok(userPayload(userOf(params.user))),
    "GET /users/@me/guilds": ({ query }) => {
      const { limit, after } = parseForm(paging, query);
      const guilds = joinedGuilds(world).filter(({ id }) => BigInt(id) > BigInt(after));
      return ok(
        guilds.slice(0, limit).map((guild) => ({
          id: guild.id,
          name: guild.name,
          icon: null,
          banner: null,
          owner: false,
          features: [],
          permissions: String(guildPermissions(guild, world.bot.id)),
        })),
      );
    },
    "POST /users/@me/channels": ({ body }) => {
      const { recipient_id } = parseForm(z.object({ recipient_id: snowflake }), body);
      return ok(channelPayload(world, dmOf(world, userOf(recipient_id))));
    },
  };
}

function applicationPayload(world: World) {
  return {
    id: world.bot.id,
    name: world.bot.name,
    description: "",
    icon: null,
    type: null,
    team: null,
    bot: userPayload(world.bot),
    owner: userPayload(world.bot),
    bot_public: true,
    bot_require_code_grant: false,
    verify_key: "0".repeat(64),
    flags: 0,
    flags_new: "0",
    redirect_uris: [],
    eligible_oauth2_scopes: [],
    interactions_endpoint_url: null,
    role_connections_verification_url: null,
    explicit_content_filter: 0,
    approximate_guild_count: joinedGuilds(world).length,
    approximate_user_install_count: 0,
    approximate_user_authorization_count: 0,
  };
}
