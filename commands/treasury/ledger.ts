import type { ButtonInteraction, ChatInputCommandInteraction } from "discord.js";
import type { Bot } from "../../bot/bot.ts";
import { drawFreshness } from "../../bot/treasury/draw-freshness.ts";
import type { BookSummary, Period } from "../../governance/figures/ledger.ts";
import { ledgerFileName, ledgerLines } from "../../governance/figures/ledger-csv.ts";
import { shortAddress } from "../../governance/hex.ts";
import { Refusal } from "../../governance/refusal.ts";
import { cut } from "../../governance/text/cut.ts";
import { unlinked } from "../../governance/text/defuse.ts";
import { formatAmount, formatMoment, plainAmount, plural } from "../../governance/text/format.ts";
import type { InServer, Reply } from "../shared/command.ts";
import { daoMarkup } from "../shared/membership.ts";
import { canAttach, fileFor, textReply } from "../shared/replies.ts";

type Asked = ChatInputCommandInteraction<InServer> | ButtonInteraction<InServer>;

function bookLine(book: BookSummary): string {
  const figure = (amount: bigint | null) => (amount === null ? "not known" : formatAmount(amount, book.asset.decimals));
  const { asset, tokenId, opening, closing, unlogged } = book;
  const name = [
    unlinked(asset.symbol, 40),
    asset.address && `\`${shortAddress(asset.address)}\``,
    tokenId !== null && cut(`#${tokenId}`, 12),
  ];
  const unseen = unlogged === 0n ? "" : ` · ${plainAmount(unlogged, asset.decimals)} is in no log`;
  return `- ${name.filter(Boolean).join(" ")}: ${figure(opening)} → **${figure(closing)}**${unseen}`;
}

/** A period's ledger as a file, with each asset's opening and closing balance. */
export async function ledgerReply(
  interaction: Asked,
  { daos, treasury, dashboardUrl }: Bot,
  typedDao: string | null,
  period: Period,
): Promise<Reply> {
  if (!canAttach(interaction)) {
    const instead = dashboardUrl ? "get the file from the dashboard" : "use /treasury in another channel";
    throw new Refusal(`Gavel lacks Attach Files in this channel. Ask a moderator to allow it, or ${instead}.`);
  }
  const { dao } = await daos.choose(interaction.guildId, typedDao);
  const ledger = await treasury.wholeLedger(dao, period, interaction.guildId);
  const span = `from ${period.from === null ? "the start" : formatMoment(period.from)} to ${period.to === null ? "now" : formatMoment(period.to)}`;
  const lines = [
    `The ledger of ${daoMarkup(dao)} ${span}: ${plural(ledger.rows.length, "row")}.`,
    ...drawFreshness(ledger),
    ...ledger.books.map(bookLine),
  ];
  const file = Buffer.from([...ledgerLines(ledger)].join(""));
  return { ...textReply(lines), files: [fileFor(interaction, ledgerFileName(period), file, "So many rows")] };
}
