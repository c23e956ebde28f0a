import type { APIEmbed, APIEmbedField } from "discord.js";
import { describeChain } from "../../chain/known-chains.ts";
import type { Dao } from "../../governance/daos/dao.ts";
import type { Grant } from "../../governance/figures/grants.ts";
import {
  type Asset,
  type Commitment,
  type Quantity,
  type Treasury,
  type TreasuryHolding,
  type TreasuryMovement,
  unseenMovements,
} from "../../governance/figures/treasury.ts";
import { ZERO_ADDRESS } from "../../governance/hex.ts";
import { cut } from "../../governance/text/cut.ts";
import { defuse } from "../../governance/text/defuse.ts";
import { formatRounded, plural } from "../../governance/text/format.ts";
import { addressMarkup, fitLines, wholeAddressMarkup } from "../feed/markup.ts";
import { drawFreshness } from "./draw-freshness.ts";

const MAX_FIELD = 1024;
const MOVEMENTS_SHOWN = 8;
const SPENDS_SHOWN = 3;
const IDS_SHOWN = 5;
const GRANTS_ROOM = 700;

const isNft = ({ standard }: Asset) => standard === "erc721" || standard === "erc1155";
const idOf = (tokenId: bigint) => `#${cut(`${tokenId}`, 12)}`;

/** Anyone can call a token ETH, so a token's symbol never stands without its address. */
function assetMarkup(chainId: number, { address, symbol, standard }: Asset): string {
  if (address === null) return symbol;
  const link = addressMarkup(chainId, address);
  if (standard === "unknown") return `raw units of ${link}`;
  return symbol ? `${defuse(symbol, 40)} (${link})` : `of ${link}`;
}

function quantityMarkup(chainId: number, { asset, amount, tokenId }: Quantity): string {
  const named = assetMarkup(chainId, asset);
  if (tokenId === null) return `${formatRounded(amount, asset.decimals)} ${named}`;
  return `${amount === 1n ? "" : `${formatRounded(amount, 0)} × `}NFT ${idOf(tokenId)} ${named}`;
}

function holdingLine(chainId: number, { asset, amount, items, committed }: TreasuryHolding): string {
  const figure = (value: bigint) => formatRounded(value, asset.decimals);
  const held = `${amount === null ? "An unknown amount:" : `**${figure(amount)}**`} ${assetMarkup(chainId, asset)}`;
  const shown = items.slice(0, IDS_SHOWN);
  const ids = shown.map((item) => `${idOf(item.tokenId)}${item.amount > 1n ? ` × ${figure(item.amount)}` : ""}`);
  const hasMore = shown.reduce((sum, item) => sum + item.amount, 0n) < (amount ?? 0n);
  const unit = asset.symbol ? `${defuse(asset.symbol, 40)} ` : "";
  const owed = amount !== null && committed > amount ? "committed, more than it holds" : "of that committed";
  return [
    held,
    ids.length > 0 ? `: ${ids.join(", ")}${hasMore ? " and more" : ""}` : "",
    committed > 0n ? ` · ${figure(committed)} ${unit}${owed}` : "",
  ].join("");
}

function commitmentLine(chainId: number, { proposal, spends }: Commitment): string {
  const named = spends.slice(0, SPENDS_SHOWN).map((spend) => quantityMarkup(chainId, spend));
  const more = spends.length > SPENDS_SHOWN ? ` and ${spends.length - SPENDS_SHOWN} more` : "";
  return `${proposal.label} ${defuse(proposal.title, 60)}: ${named.join(", ")}${more}`;
}

/** How far a grant has vested at `time`, and what is next for it. */
export function grantLine(chainId: number, grant: Grant, time: number): string {
  const { asset, amount, payee, claimed, claimable, cliffAt, endsAt, proposal } = grant;
  const figure = (value: bigint) => formatRounded(value, asset.decimals);
  const next = time < cliffAt ? `first claim <t:${cliffAt}:d>` : time < endsAt ? `ends <t:${endsAt}:d>` : "ended";
  const whole = quantityMarkup(chainId, { asset, amount, tokenId: null });
  return `${proposal.label} ${addressMarkup(chainId, payee)}: **${figure(claimed + claimable)}** of ${whole} vested, ${figure(claimed)} claimed · ${next}`;
}

function movementLine(chainId: number, movement: TreasuryMovement): string {
  const { direction, counterparty, time, block } = movement;
  const [icon, preposition, nobody] = direction === "in" ? ["📥", "from", "minted"] : ["📤", "to", "burnt"];
  const other = counterparty === ZERO_ADDRESS ? nobody : `${preposition} ${addressMarkup(chainId, counterparty)}`;
  const when = time === null ? `block ${block.toLocaleString("en-US")}` : `<t:${time}:R>`;
  return `${icon} ${quantityMarkup(chainId, movement)} ${other} · ${when}`;
}

function field(name: string, lines: string[], note?: string, room = MAX_FIELD): APIEmbedField[] {
  const ending = note ? `\n-# ${note}` : "";
  return lines.length === 0 ? [] : [{ name, value: fitLines(lines, room - ending.length) + ending }];
}

function foldedNote({ foldedAway }: Treasury): string | undefined {
  if (foldedAway === 0) return undefined;
  const folded = `${plural(foldedAway, "unlisted token")} folded away, since anyone can send junk.`;
  return `${folded} A moderator can show one with the list option.`;
}

/** Five fields and a short description, which together stay within the 6,000 characters of a message. */
export function drawTreasury(dao: Dao, treasury: Treasury): APIEmbed {
  const { chainId } = dao;
  const { name: chainName, currency } = describeChain(chainId);
  const holdings = (nfts: boolean) =>
    treasury.holdings.filter(({ asset }) => isNft(asset) === nfts).map((each) => holdingLine(chainId, each));
  const commitments = treasury.commitments.map((each) => commitmentLine(chainId, each));
  const movements = treasury.movements.slice(0, MOVEMENTS_SHOWN).map((each) => movementLine(chainId, each));
  if (treasury.asOf && movements.length === 0) movements.push("None seen.");
  const about = [
    `${wholeAddressMarkup(treasury.address)} on ${chainName}`,
    ...treasury.vaults.map((vault) => `and ${wholeAddressMarkup(vault)}`),
    ...drawFreshness(treasury),
  ];
  return {
    title: `Treasury of ${defuse(dao.name, 100)}`,
    description: fitLines(about, MAX_FIELD),
    fields: [
      ...field("Holdings", holdings(false), foldedNote(treasury)),
      ...field("NFTs", holdings(true)),
      ...field("Passed, not yet spent", commitments),
      ...field(
        "Grants",
        treasury.grants.map((each) => grantLine(chainId, each, treasury.asOf?.time ?? 0)),
        "Payees use /claim.",
        GRANTS_ROOM,
      ),
      ...field("Recent movements", movements, unseenMovements(currency)),
    ],
  };
}
