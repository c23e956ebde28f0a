import type { HDNodeWallet } from "ethers";
import type { Channel } from "../discord/driver/channel.ts";
import type { OptionValues } from "../discord/driver/commands.ts";
import type { Member } from "../discord/driver/member.ts";
import { CAST } from "./cast.ts";
import type { Deadline } from "./time-controls.ts";

/** After the demo's other votes have closed. */
const OPEN_DAYS = 5;

async function post(url: string, body: object): Promise<{ message: string; ticket: string }> {
  const response = await fetch(url, {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify(body),
  });
  if (!response.ok) throw new Error(`The demo could not link a wallet: ${await response.text()}`);
  return (await response.json()) as { message: string; ticket: string };
}

async function linkWallet(member: Member, channel: Channel, wallet: HDNodeWallet): Promise<void> {
  const [{ link }, account] = [await member.command(channel, "link"), wallet.address];
  const { message, ticket } = await post(`${link}/next`, { account, chainId: 31337 });
  await post(`${link}/progress`, { account, ticket, signature: await wallet.signMessage(message) });
}

/**
 * Has the cast hold an election and open a poll, by the commands that anyone would use. `backstage` takes the replies
 * that they get. Alice links no wallet, so that a visitor can see how a newcomer is led through that.
 */
export async function seedPolls(
  members: Member[],
  channel: Channel,
  backstage: Channel,
  time: number,
): Promise<Deadline> {
  const named = (name: string) => members.find((member) => member.name === name) as Member;
  const moderator = named("Moderator");
  for (const { name, wallet } of CAST.filter(({ name }) => ["Bob", "Carol", "Moderator"].includes(name))) {
    await linkWallet(named(name), backstage, wallet);
  }

  async function hold(options: OptionValues, ballots: Record<string, string>): Promise<string> {
    const { text } = await moderator.command(channel, "poll create", options);
    const [proposal] = /#[\da-f]{6}/.exec(text) ?? [];
    if (!proposal) throw new Error(`The demo could not open a poll: ${text}`);
    for (const [name, choice] of Object.entries(ballots))
      await named(name).command(backstage, "vote", { proposal, choice });
    return proposal;
  }

  const election = await hold(
    {
      question: "Elect two stewards for the harvest",
      choices: "Alice; Bob; Carol; Moderator",
      type: "ranked-choice",
      weight: "member",
      seats: 2,
    },
    { Alice: "Bob, Carol", Bob: "Bob, Carol", Carol: "Carol, Bob", Newcomer: "Bob, Alice", Moderator: "Alice, Carol" },
  );
  await moderator.command(backstage, "poll close", { poll: election });
  const poll = await hold(
    {
      question: "When shall we prune?",
      choices: "January; February; March; After the harvest",
      duration: `${OPEN_DAYS} days`,
    },
    { Bob: "February", Moderator: "March" },
  );
  return { label: `${poll} voting closes`, at: time + OPEN_DAYS * 86_400 + 60 };
}
