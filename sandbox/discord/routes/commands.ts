import { ApplicationCommandPermissionType } from "discord.js";
import { refuse } from "../errors.ts";
import { joinedGuild } from "../permissions.ts";
import { type Call, ok, type Routes } from "../request.ts";
import { type CommandDefinition, command, commands } from "../schemas/command.ts";
import { parseForm } from "../schemas/form.ts";
import { nextId, type RegisteredCommand, type World } from "../world.ts";

/** Registering slash commands, for all guilds or for one. */
export function commandRoutes(world: World): Routes {
  function scopeOf({ params }: Call): { commands: RegisteredCommand[] } {
    if (params.application !== world.bot.id) refuse("missingAccess");
    return params.guild ? joinedGuild(world, params.guild) : world;
  }

  const payloads = (call: Call) =>
    scopeOf(call).commands.map((it) => ({
      ...it,
      application_id: world.bot.id,
      version: it.id,
      guild_id: call.params.guild,
    }));

  function replace(call: Call, definitions: CommandDefinition[]): void {
    const scope = scopeOf(call);
    const idOf = (name: string) => scope.commands.find((it) => it.name === name)?.id ?? nextId();
    scope.commands = definitions.map((it) => ({ ...it, id: idOf(it.name) }));
    world.events.emit("change");
  }

  const at = (path: string): Routes => ({
    [`GET ${path}`]: (call) => ok(payloads(call)),
    [`PUT ${path}`]: (call) => {
      replace(call, parseForm(commands, call.body));
      return ok(payloads(call));
    },
    [`POST ${path}`]: (call) => {
      const added = parseForm(command, call.body);
      const before = scopeOf(call).commands;
      const others = before.filter(({ name }) => name !== added.name);
      replace(call, parseForm(commands, [...others, added]));
      return ok(payloads(call).at(-1), others.length === before.length ? 201 : 200);
    },
  });

  function overrides({ params }: Call) {
    const guild = joinedGuild(world, params.guild);
    const { name = "" } = [...guild.commands, ...world.commands].find(({ id }) => id === params.command) ?? {};
    const roleId = guild.commandRoles.get(name) ?? refuse("unknownCommandPermissions");
    const type = ApplicationCommandPermissionType.Role;
    const permissions = [
      { id: guild.id, type, permission: false },
      { id: roleId, type, permission: true },
    ];
    return ok({ id: params.command, application_id: world.bot.id, guild_id: guild.id, permissions });
  }

  return {
    ...at("/applications/:application/commands"),
    ...at("/applications/:application/guilds/:guild/commands"),
    "GET /applications/:application/guilds/:guild/commands/:command/permissions": overrides,
  };
}
