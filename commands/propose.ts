import type { ButtonInteraction } from "discord.js";
import {
  type ChatInputCommandInteraction,
  PermissionFlagsBits,
  SlashCommandAttachmentOption,
  SlashCommandBuilder,
  SlashCommandStringOption,
  SlashCommandSubcommandBuilder,
} from "discord.js";
import type { Bot } from "../bot/bot.ts";
import { nameMarkup } from "../bot/feed/markup.ts";
import type { Typed } from "../bot/propose/drafts.ts";
import { asRefusal } from "../bot/runtime/explain-error.ts";
import type { Member } from "../governance/daos/dao.ts";
import type { Draft, DraftFile, DraftKind } from "../governance/proposals/draft.ts";
import { NeedsGrantContract } from "../governance/proposals/draft.ts";
import type { Field } from "../governance/proposals/kinds.ts";
import { KINDS } from "../governance/proposals/kinds.ts";
import { Refusal } from "../governance/refusal.ts";
import { drawForm, valuesOf } from "./propose/form.ts";
import { advanceReply, composerReply, previewReply, refusalReply, sharedReply } from "./propose/replies.ts";
import { type Command, type InServer, memberOf, OUTDATED, type Reply } from "./shared/command.ts";
import { daoOption, proposalOf, proposalOption, suggestProposals } from "./shared/options.ts";
import { canAttach, linkReply, textReply } from "./shared/replies.ts";

function optionFor({ name, description, maxLength, required = false, choices }: Field): SlashCommandStringOption {
  const option = new SlashCommandStringOption().setName(name).setDescription(description).setRequired(required);
  if (!choices) return option.setMaxLength(maxLength);
  return option.addChoices(Object.entries(choices).map(([value, label]) => ({ name: label, value })));
}

const textFileOption = new SlashCommandAttachmentOption()
  .setName("text_file")
  .setDescription("Its title and text, as a Markdown file");

const data = new SlashCommandBuilder().setName("propose").setDescription("Write a proposal and put it to the DAO");
for (const [name, { description, fields, file }] of Object.entries(KINDS)) {
  const kind = new SlashCommandSubcommandBuilder()
    .setName(name === "mixed" ? "compose" : name)
    .setDescription(description);
  for (const field of name === "mixed" ? [] : fields) kind.addStringOption(optionFor(field));
  if (file) kind.addAttachmentOption((option) => option.setName("file").setDescription(file));
  data.addSubcommand(kind.addAttachmentOption(textFileOption).addStringOption(daoOption));
}
data.addSubcommand((command) =>
  command
    .setName("copy")
    .setDescription("Start from a past proposal's text and actions")
    .addStringOption(proposalOption)
    .addStringOption(daoOption),
);

type Asked = ChatInputCommandInteraction<InServer>;

function kindNamed(name: string): DraftKind {
  if (!Object.hasOwn(KINDS, name)) throw new Refusal(OUTDATED);
  return name as DraftKind;
}

/** A Markdown file is the text, under whichever option it was attached. */
function filesIn({ options }: Asked): { file: DraftFile | null; textFile: DraftFile | null } {
  const [file = null, textFile = null] = ["file", "text_file"].map((name) => {
    const attached = options.getAttachment(name);
    return attached && { name: attached.name, url: attached.url, size: attached.size, text: null };
  });
  return !textFile && file && /\.(?:md|markdown)$/i.test(file.name)
    ? { file: null, textFile: file }
    : { file, textFile };
}

function typedIn(interaction: Asked): Typed {
  const { options } = interaction;
  const kind = kindNamed(options.getSubcommand());
  return {
    kind,
    dao: options.getString("dao") ?? "",
    options: Object.fromEntries(KINDS[kind].fields.map(({ name }) => [name, options.getString(name)?.trim() ?? ""])),
    file: filesIn(interaction).file,
  };
}

async function grantContractReply(
  { proposing }: Bot,
  member: Member,
  draft: Pick<Draft, "dao">,
  { message }: Refusal,
): Promise<Reply> {
  return linkReply(
    [message, "Then run /propose grant again."],
    "Deploy it",
    await proposing.forGrantContract(member, draft),
  );
}

/** Turns a refusal into the ways back into the draft. */
async function unlessRefused(draft: Draft, answer: () => Promise<Reply>): Promise<Reply> {
  try {
    return await answer();
  } catch (error) {
    const refusal = asRefusal(error);
    if (!refusal) throw error;
    return refusalReply(draft, refusal);
  }
}

const preview = ({ proposing }: Bot, member: Member, draft: Draft, anyWallet = false) =>
  unlessRefused(draft, async () => previewReply(draft, await proposing.preview(member, draft, { anyWallet })));

async function compose({ proposing, composer }: Bot, member: Member, draft: Draft, lead?: string): Promise<Reply> {
  const others = (await proposing.drafts.unsent(member)).filter(({ id }) => id !== draft.id);
  return composerReply(draft, await proposing.daoOf(member, draft), await composer.issue(member, draft), others, lead);
}

async function share(
  interaction: ButtonInteraction<InServer>,
  { sharing }: Bot,
  draft: Draft,
  wantsSponsor: boolean,
): Promise<Reply> {
  const { channel, channelId, memberPermissions } = interaction;
  if (channel?.isThread())
    throw new Refusal("Share it in a channel, where it gets a thread of its own. Run /propose compose there.");
  if (!memberPermissions.has(PermissionFlagsBits.SendMessages))
    throw new Refusal(
      "You cannot write in this channel. Run /propose compose in one where you can, and share it there.",
    );
  const { isUpdate } = await sharing.share(memberOf(interaction), draft, channelId, wantsSponsor);
  return textReply([
    isUpdate
      ? "Its message in this channel is being brought up to date."
      : "It is being posted in this channel, under your name. Anyone who may propose can submit it from there.",
    "-# Share it again after an edit. If you submit it yourself, readers can tell that the wallet is yours.",
  ]);
}

export const propose: Command = {
  data,
  suggest: suggestProposals(),

  async form(interaction, { browse, proposing: { drafts } }, [verb, id = "", kind]) {
    const member = memberOf(interaction);
    if (verb === "from" && kind)
      return drawForm("edit", await drafts.startFrom(member, await browse.byKey(id), kindNamed(kind)));
    if (!interaction.isChatInputCommand())
      return verb === "edit" || verb === "more" ? drawForm(verb, await drafts.get(member, id)) : null;
    if (!Object.hasOwn(KINDS, interaction.options.getSubcommand()) || filesIn(interaction).textFile) return null;
    const typed = typedIn(interaction);
    try {
      const draft = await drafts.start(member, typed);
      // Options that came back with a draft are shown, so that none is submitted unseen.
      return drawForm(draft.options === typed.options ? "new" : "resumed", draft);
    } catch (error) {
      // Its answer has a link, which `run` gives.
      if (error instanceof NeedsGrantContract) return null;
      throw error;
    }
  },

  async run(interaction, bot) {
    const { proposing } = bot;
    const [member, verb, { textFile }] = [
      memberOf(interaction),
      interaction.options.getSubcommand(),
      filesIn(interaction),
    ];
    const withText = async (draft: Draft) => (textFile ? proposing.takeText(member, draft, textFile) : draft);
    if (verb === "copy") {
      const proposal = await proposalOf(interaction, bot);
      const lead = `**${nameMarkup(proposal)}** is copied to a new draft. Give it a title of its own, and check each action.`;
      return compose(bot, member, await proposing.drafts.copy(member, proposal), lead);
    }
    if (verb === "compose") {
      const draft = await proposing.drafts.resume(
        member,
        interaction.options.getString("dao") ?? "",
        textFile !== null,
      );
      return compose(bot, member, await withText(draft));
    }
    const typed = typedIn(interaction);
    try {
      return await preview(bot, member, await withText(await proposing.drafts.start(member, typed)));
    } catch (error) {
      if (error instanceof NeedsGrantContract) return grantContractReply(bot, member, typed, error);
      throw error;
    }
  },

  async submit(interaction, bot, [kind = "", id = "", shown]) {
    const member = memberOf(interaction);
    const draft = await bot.proposing.drafts.revise(
      member,
      { id, kind: kindNamed(kind) },
      valuesOf(interaction, shown),
    );
    return preview(bot, member, draft);
  },

  answersBeside: ([verb]) => verb === "share" || verb === "ask",

  async press(interaction, bot, [verb, id = ""]) {
    const member = memberOf(interaction);
    const { proposing, sharing } = bot;
    if (verb === "from") {
      const check = await bot.browse.byKey(id);
      return advanceReply(check, await proposing.drafts.bindingDaoOf(member, check));
    }
    if (verb === "sponsor") return preview(bot, member, await sharing.sponsor(member, id));
    if (verb === "read") {
      const shared = await sharing.get(member, id);
      return sharedReply(shared, await proposing.daoOf(member, shared.draft), canAttach(interaction));
    }
    const draft = await proposing.drafts.get(member, id);
    if (verb === "compose") return unlessRefused(draft, () => compose(bot, member, draft));
    if (verb === "new") return compose(bot, member, await proposing.drafts.resume(member, draft.dao, true));
    if (verb === "share" || verb === "ask") return share(interaction, bot, draft, verb === "ask");
    return preview(bot, member, draft, verb === "any-wallet");
  },

  async pick(interaction, bot, [role, id = ""]) {
    const member = memberOf(interaction);
    const { drafts } = bot.proposing;
    if (role === "draft") return compose(bot, member, await drafts.get(member, interaction.values[0] ?? ""));
    const choice = { [role === "address" ? "address_column" : "amount_column"]: interaction.values[0] ?? "" };
    return preview(bot, member, await drafts.revise(member, await drafts.get(member, id), choice));
  },
};
