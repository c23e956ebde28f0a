import { setImmediate } from "node:timers/promises";
import type { LedgerRow } from "../../../governance/figures/ledger.ts";
import type { Asset } from "../../../governance/figures/treasury.ts";
import type { Address } from "../../../governance/hex.ts";
import { paidWords, splitPayments, takeNote } from "../../../governance/proposals/payment-notes.ts";
import { textOf } from "../../../governance/proposals/proposal.ts";
import type { Context } from "../../runtime/context.ts";
import type { Holders } from "./past.ts";

/** So many are held in memory at once. */
const MOST_TRANSFERS = 100_000;
export const TOO_MANY = `That is over ${MOST_TRANSFERS.toLocaleString("en-US")} movements. Give a shorter period, with from and to.`;

/**
 * What logs and executed proposals show between two blocks, oldest first, or `null` if that is too much.
 * What moves between `accounts` is left out.
 */
export async function loggedRows(
  { db }: Context,
  { dao, accounts }: Holders,
  { tokens, assetOf }: { tokens: Address[]; assetOf(token: Address | null): Asset },
  blocks: [after: number, through: number],
): Promise<LedgerRow[] | null> {
  const transfers = await db.ledger.transfers(dao.id, ["", ...accounts.slice(1)], tokens, blocks, MOST_TRANSFERS + 1);
  if (transfers.length > MOST_TRANSFERS) return null;
  const executions = await db.ledger.executions(dao.id, blocks);
  const byTransaction = Map.groupBy(executions, ({ transactionHash }) => transactionHash);
  const blank = { balance: null, name: "", note: "" };

  const paid = executions.flatMap(({ payments, payees: _, ...execution }) =>
    payments.map(
      ({ to, amount }): LedgerRow => ({
        ...blank,
        ...execution,
        kind: "payment",
        asset: assetOf(null),
        tokenId: null,
        amount: -amount,
        counterparty: to,
      }),
    ),
  );
  const moved = transfers.map(({ token, direction, amount, logIndex: _, item: __, ...transfer }): LedgerRow => {
    // One transaction can execute several.
    const along = byTransaction.get(transfer.transactionHash) ?? [];
    const { proposal = null } = along.find(({ payees }) => payees.includes(transfer.counterparty)) ?? along[0] ?? {};
    return {
      ...blank,
      ...transfer,
      kind: "transfer",
      asset: assetOf(token),
      amount: direction === "in" ? amount : -amount,
      proposal,
    };
  });

  const rows = [...paid, ...moved].filter(({ counterparty }) => !accounts.includes(counterparty ?? ""));
  const foreign = new Set<LedgerRow>();
  for (const [key, own] of Map.groupBy(rows, ({ proposal }) => proposal?.key)) {
    const proposal = key && (await db.proposals.get(key));
    if (!proposal) continue;
    const { payments: notes } = splitPayments(textOf(proposal));
    for (const row of own.filter(({ amount }) => amount < 0n)) {
      const { name = "", note = "" } =
        takeNote(notes, row.counterparty ?? "", paidWords(row.asset, -row.amount, row.tokenId)) ?? {};
      Object.assign(row, { name, note });
      if (row.kind === "payment" && !accounts.includes(proposal.status.executor ?? accounts[0] ?? "")) foreign.add(row);
    }
    await setImmediate();
  }
  return rows.filter((row) => !foreign.has(row)).sort((a, b) => a.block - b.block);
}
