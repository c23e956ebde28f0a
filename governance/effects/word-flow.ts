import { cut } from "../text/cut.ts";
import { formatAmount, formatPercent, plural } from "../text/format.ts";
import { type EffectLine, type Flow, isLargePart, isUnlimited, type Part } from "./effect.ts";
import { listOf, type Naming } from "./naming.ts";

const MAX_ID = 20;
const MARKS = { never: " (never paid before)", unseen: " (not paid in the history that Gavel has)" };

export const nftName = (tokenId: bigint) => `#${cut(`${tokenId}`, MAX_ID)}`;

function quantity({ kind, asset, amount, tokenIds }: Flow, naming: Naming): string {
  const token = naming.token(asset);
  const isNft = asset.standard === "erc721" || asset.standard === "erc1155";
  if (kind === "approval" && isUnlimited(amount)) return `${isNft ? "every NFT" : "any amount"} of ${token}`;
  if (!isNft) return naming.amount(amount, asset);
  if (asset.standard === "erc1155") return `${amount} × NFT ${listOf(tokenIds, nftName)} of ${token}`;
  if (BigInt(tokenIds.length) !== amount) return `${plural(amount, "NFT")} of ${token}`;
  return `${amount === 1n ? "NFT" : `${amount} NFTs,`} ${listOf(tokenIds, nftName, 3)} of ${token}`;
}

/** A part of a sum whose asset has been named. */
function figure({ kind, asset }: Flow, amount: bigint): string {
  if (kind === "approval" && isUnlimited(amount)) return "any amount";
  return formatAmount(amount, asset.decimals) + (asset.address === null ? ` ${asset.symbol}` : "");
}

/** What a flow would leave of the treasury, and whether that is a warning. */
function shareWords(flow: Flow): { words: string[]; warning: boolean } {
  const { kind, asset, amount, whole, committed } = flow;
  if (kind === "mint" || kind === "burn") {
    return { words: whole ? [`That is ${formatPercent(amount, whole)} of today's supply`] : [], warning: true };
  }
  if (kind === "inflow" || kind === "move") return { words: [], warning: false };
  if (kind === "approval" && isUnlimited(amount)) return { words: ["Unlimited approval"], warning: true };
  if (whole === null) return { words: ["It could not be compared with what the treasury holds"], warning: true };

  const holding = asset.address === null ? `the treasury's ${asset.symbol}` : "what the treasury holds";
  const isShort = amount + committed > whole;
  const share =
    amount > whole
      ? `That is more than the treasury holds: ${figure(flow, whole)}`
      : `That is ${formatPercent(amount, whole)} of ${holding}`;
  const claimed = `Other passed proposals already claim ${figure(flow, committed)}${isShort ? ", so not all can be paid" : ""}`;
  return { words: committed > 0n ? [share, claimed] : [share], warning: isShort || isLargePart(amount, whole) };
}

function wordSeats({ kind, amount, parts }: Flow, party: (part: Part) => string): Omit<EffectLine, "concern"> {
  const [first = "", ...rest] = parts.map(party);
  const text = `${kind === "burn" ? "Remove" : "Add"} ${plural(amount, "member")}${rest.length > 0 ? ", among them" : ":"} ${first}`;
  return { warning: true, text, details: rest.map((member) => `Also ${member}`), brief: null };
}

/** Without `isLive`, it says nothing that rests on the treasury as it was. */
export function wordFlow(flow: Flow, naming: Naming, isLive: boolean): Omit<EffectLine, "concern"> {
  const { kind, parts, partCount, holder } = flow;
  const party = ({ to, isNew }: Part) =>
    to === null ? "addresses that Gavel cannot see" : naming.address(to) + (isLive && isNew ? MARKS[isNew] : "");
  const partWords = (part: Part) => `${figure(flow, part.amount)} ${kind === "burn" ? "from" : "to"} ${party(part)}`;
  if (flow.isSeats && (kind === "mint" || kind === "burn")) return wordSeats(flow, party);
  const [largest, ...others] = parts;
  const what = quantity(flow, naming);
  const who = largest && partCount === 1 ? party(largest) : `${partCount.toLocaleString("en-US")} addresses`;
  const inAll = partCount > 1 ? " in all" : "";
  const head = {
    outflow: `Send ${what}${inAll} to ${who}`,
    approval: `Let ${who} take ${what}${inAll}`,
    inflow: `Receive ${what}`,
    move: `Move ${what}${inAll} from ${holder && naming.address(holder)} to ${who}`,
    mint: `Mint ${what}${inAll} for ${who}`,
    burn: `Take ${what}${inAll} away from ${who}`,
  }[kind];

  const isPlain = kind === "outflow" || (kind === "approval" && !isUnlimited(flow.amount));
  const { words, warning } =
    isLive || !isPlain ? shareWords(isLive ? flow : { ...flow, whole: null }) : { words: [], warning: false };
  const most = largest && partCount > 1 ? [`Largest: ${partWords(largest)}`] : [];
  const unlisted = partCount > parts.length ? [`${plural(partCount - parts.length, "smaller part")}`] : [];
  const share =
    isLive && flow.whole && flow.amount <= flow.whole ? `, ${formatPercent(flow.amount, flow.whole)} of it` : "";
  return {
    warning,
    text: [head, ...words, ...most].join(". "),
    details: [...others.map(partWords), ...unlisted],
    brief:
      kind === "outflow"
        ? `${what} leaving the treasury${share}`
        : kind === "approval"
          ? `an approval of ${what}`
          : null,
  };
}
