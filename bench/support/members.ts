import type { Reply } from "../../sandbox/discord/driver/member.ts";
import type { Server } from "./gavel.ts";

/** Commands in turn, each with words that its answer must have: a quick error is not a quick answer. */
const COMMANDS = [
  { name: "proposals", values: {}, expected: /#\d/ },
  { name: "proposal", values: { proposal: "1" }, expected: /#1 / },
  { name: "vote", values: { proposal: "1", choice: "for" }, expected: /#1\b/ },
  { name: "help", values: {}, expected: /\/vote/ },
];

/** What a member does on their `turn`. The server must follow one DAO, with at least one proposal. */
export async function useCommand({ member, channel }: Server, turn: number): Promise<Reply> {
  const { name, values, expected } = COMMANDS[turn % COMMANDS.length] as (typeof COMMANDS)[number];
  const reply = await member.command(channel, name, values as Record<string, string>);
  if (!expected.test(reply.text)) throw new Error(`/${name} answered: ${reply.text}`);
  return reply;
}
