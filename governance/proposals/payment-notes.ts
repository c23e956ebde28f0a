import type { Address } from "../hex.ts";
import { checksummed } from "../hex.ts";
import { withoutProposer } from "../text/as-markdown.ts";
import { cut, oneLine } from "../text/cut.ts";
import { inUnits } from "../text/format.ts";

const HEADING = "## Payments";
const LONGEST = { what: 200, name: 80, note: 200 };
const LINE = /^\d+\. (.+?) to (?:(0x[\da-f]{40})|(.+?) \((0x[\da-f]{40})\))(?:: (.*))?$/i;

/** What a proposal's text says of one payment. All but `to` is its proposer's word. */
export interface PaymentNote {
  /** The amount with its unit. */
  what: string;
  to: Address;
  name: string;
  note: string;
}

/** A cell stays text in Markdown. */
const escaped = (text: string, most: number) => cut(oneLine(text), most).replace(/[\\`*_[\]<>|~#&!]/g, "\\$&");
const unescaped = (text = "") => text.replace(/\\(.)/g, "$1");

/** The list that goes below a proposal's text, which is how notes reach the chain and the ledger. */
export function listPayments(payments: PaymentNote[]): string {
  const lines = payments.map((payment, at) => {
    const [name, note] = [escaped(payment.name, LONGEST.name), escaped(payment.note, LONGEST.note)];
    const payee = name ? `${name} (${checksummed(payment.to)})` : checksummed(payment.to);
    return `${at + 1}. ${escaped(payment.what, LONGEST.what)} to ${payee}${note && `: ${note}`}`;
  });
  return lines.length > 0 ? [HEADING, "", ...lines].join("\n") : "";
}

/** A proposal's text without that list, and the notes in it. */
export function splitPayments(written: string): { text: string; payments: PaymentNote[] } {
  const text = withoutProposer(written);
  const at = text.lastIndexOf(`\n${HEADING}\n\n`);
  const lines = at < 0 ? [] : text.slice(at + HEADING.length + 3).split("\n");
  const payments = lines.flatMap((line) => {
    const [, what, bare, name, named, note] = (line.length <= 1200 && LINE.exec(line)) || [];
    const to = (bare ?? named)?.toLowerCase();
    return to ? { what: unescaped(what), to, name: unescaped(name), note: unescaped(note) } : [];
  });
  return payments.length > 0 && payments.length === lines.length
    ? { text: text.slice(0, at).trimEnd(), payments }
    : { text, payments: [] };
}

/** An amount as that list has it. */
export function paidWords(unit: { symbol: string; decimals: number }, amount: bigint, nftId: bigint | null): string {
  return nftId === null
    ? inUnits(unit, amount)
    : `${amount > 1n ? `${amount} × ` : ""}${unit.symbol || "NFT"} #${nftId}`;
}

/** Takes out the note of one payment, so that two alike get their own in turn. */
export function takeNote(notes: PaymentNote[], to: Address, what: string): PaymentNote | undefined {
  const at = notes.findIndex((note) => note.to === to && note.what === cut(oneLine(what), LONGEST.what));
  return at < 0 ? undefined : notes.splice(at, 1)[0];
}
