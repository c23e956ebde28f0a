import type { GuildMember, GuildTextBasedChannel } from "discord.js";
import { whyNotChoose } from "../../governance/ballots/ballot.ts";
import type { Member } from "../../governance/daos/dao.ts";
import { readPoll, readQuorum, type TypedPoll } from "../../governance/polls/read-poll.ts";
import { POLL_LIMITS } from "../../governance/polls/terms.ts";
import { pollRulesOf, type Voter } from "../../governance/polls/voter.ts";
import { labelOf, type Proposal } from "../../governance/proposals/proposal.ts";
import { Refusal, refuseIf, withinSync } from "../../governance/refusal.ts";
import { pollsFor } from "../daos/choose.ts";
import { checkReach } from "../daos/reach.ts";
import { channelProblem, threadProblem } from "../feed/channel-access.ts";
import type { Links } from "../links/links.ts";
import { viewerOf, voterOf } from "../runtime/discord/members.ts";
import type { Polling, Standing } from "../sources/polling.ts";
import type { BotContext } from "../sources/source.ts";
import { chooseWeight } from "./choose-weight.ts";

export type Author = Member & { isModerator: boolean };

function checkOwner(proposal: Proposal, { guildId, userId, isModerator }: Author): void {
  if (proposal.dao.own?.guildId === guildId && (isModerator || pollRulesOf(proposal).authorId === userId)) return;
  throw new Refusal(`Only whoever opened ${labelOf(proposal)}, or a moderator, can do that. Ask them.`);
}

/** What members do with their server's polls. */
export function createPolls(context: BotContext, polling: Polling, links: Links) {
  const { db } = context;

  /** Those that a member can see and that are open, or else the newest. */
  async function latest(member: GuildMember, limit: number): Promise<Proposal[]> {
    const follows = await pollsFor(context, { guildId: member.guild.id, dao: null, sees: viewerOf(member) });
    return db.proposals.list({ daoIds: follows.map(({ dao }) => dao.id) }, limit);
  }
  const isOpen = ({ status }: Proposal) => status.state === "active";

  return {
    async create(
      author: Author,
      member: GuildMember,
      channel: GuildTextBasedChannel,
      typed: TypedPoll,
    ): Promise<Proposal> {
      const { seconds, ...asked } = readPoll(typed);
      if (channel.isThread()) refuseIf(await threadProblem(channel));
      else {
        refuseIf(await channelProblem(member.client, author.guildId, channel.id));
        await checkReach(member, channel, null);
      }
      const { about, ...weighing } = await chooseWeight(context, author.guildId, typed);
      const { weight, unit, blockHash } = weighing;
      const { secret, signed, quorum: typedQuorum } = typed;
      const quorum = typedQuorum ? withinSync("quorum", () => readQuorum(typedQuorum, weighing)) : 0n;
      // The role that everyone has goes by its server's id.
      const roleId = typed.roleId === author.guildId ? null : typed.roleId;
      const terms = { ...asked, weight, unit, secret, signed, roleId, quorum: `${quorum}` };
      const parentId = channel.isThread() ? channel.parentId : null;
      return polling.open(context, { terms, seconds, blockHash, author, about, channelId: channel.id, parentId });
    },

    /** The one poll that is open. With `orLast`, the newest if none is. */
    async theOpenOne(member: GuildMember, orLast: boolean): Promise<Proposal> {
      const [first, second] = await latest(member, 2);
      if (second && isOpen(second)) throw new Refusal("Several polls are open. Say which, with the poll option.");
      if (first && (orLast || isOpen(first))) return first;
      throw new Refusal(
        `${first ? "No poll is open here" : "This server has had no poll yet"}. Use /poll create to open one.`,
      );
    },

    async textOf(proposal: Proposal, author: Author): Promise<string> {
      checkOwner(proposal, author);
      return polling.textOf(context, proposal);
    },

    async setText(proposal: Proposal, author: Author, text: string): Promise<void> {
      checkOwner(proposal, author);
      await polling.setText(context, proposal, text);
    },

    async close(proposal: Proposal, author: Author): Promise<Proposal> {
      checkOwner(proposal, author);
      return polling.close(context, proposal);
    },

    fileOf: (proposal: Proposal) => polling.fileOf(context, proposal),
    standing: (proposal: Proposal, voter: Voter) => polling.standing(context, proposal, voter),
    tap: (proposal: Proposal, voter: Voter, choice: string) => polling.tap(context, proposal, voter, choice),

    /** The link on which a choice is signed. */
    async linkFor(proposal: Proposal, member: Member & Voter, choice: string) {
      refuseIf(whyNotChoose(proposal.ballot, choice));
      const standing = await polling.standing(context, proposal, member);
      const { guildId, userId, name, serverName } = member;
      return {
        standing,
        link: await links.issue(
          "poll-ballot",
          { proposalKey: proposal.key, choice },
          { guildId, userId, name, serverName },
        ),
      };
    },

    /** The open polls in which a member has a part. No wallet is weighed for this. */
    async openTo(member: GuildMember): Promise<{ proposal: Proposal; standing: Standing }[]> {
      const voter = voterOf(member);
      const found = [];
      for (const proposal of (await latest(member, POLL_LIMITS.open)).filter(isOpen)) {
        try {
          found.push({ proposal, standing: await polling.standing(context, proposal, voter, { weighs: false }) });
        } catch (error) {
          // It has just closed, or is not for them.
          if (!(error instanceof Refusal)) throw error;
        }
      }
      return found;
    },
  };
}
