import type { DaoIdentity, DaoSummary } from "../../../governance/api/dao.ts";
import { formatPower } from "../../../governance/dao.ts";
import { formatPercent } from "../../../governance/format.ts";
import { oneLine } from "../../../governance/text/one-line.ts";

const BILLION = 1_000_000_000;
const COMPACT = new Intl.NumberFormat("en-US", { notation: "compact", maximumSignificantDigits: 3 });

export const counted = (count: number) => count.toLocaleString("en-US");
export const compact = (value: number) => COMPACT.format(value);
export const power = (dao: DaoIdentity, amount: string | bigint) => oneLine(formatPower(dao, BigInt(amount)));
export const percent = (share: number) => formatPercent(BigInt(Math.round(share * BILLION)), BigInt(BILLION));

/** An amount in whole tokens. It is for drawing: it loses digits. */
export const plotted = (amount: string | bigint, decimals = 0) => Number(amount) / 10 ** decimals;

/** The present. A test chain's clock may run ahead of the reader's, and an idle chain's behind it. */
export function nowOn({ sync }: DaoSummary): number {
  return Math.max(Date.now() / 1000, sync.blockTime ?? 0);
}
