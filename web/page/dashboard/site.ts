import type { DaoName, DaoSummary, NamedProposal, ProposalDetail } from "../../../governance/api/v2.ts";
import { unitName } from "../../../governance/daos/dao.ts";
import { oneLine } from "../../../governance/text/cut.ts";
import { formatPercent, formatRounded } from "../../../governance/text/format.ts";
import type { DashboardPageData } from "../../server/page-data.ts";

/** What the server wrote into this page. */
export const DATA: DashboardPageData = JSON.parse(document.getElementById("data")?.textContent ?? "");

/* A page and its API resource have the same path, under different roots. */
export const daoPath = ({ id }: Pick<DaoName, "id">) => `/daos/${encodeURI(id)}`;
export const proposalPath = ({ dao, id }: NamedProposal) => `${daoPath({ id: dao })}/proposals/${id}`;
export const userPath = (address: string) => `/users/${address}`;

export const pageUrl = (path: string) => DATA.base + path;
export const apiUrl = (path: string) => `${DATA.base}/api/v2${path}`;

const MOST_DECIMALS = 77;
const BILLION = 1_000_000_000;
const COMPACT = new Intl.NumberFormat("en-US", { notation: "compact", maximumSignificantDigits: 3 });

export const counted = (count: number) => count.toLocaleString("en-US");
export const compact = (value: number) => COMPACT.format(value);
/** An amount from the API, with as many decimals as any token can have, so that any two compare. */
export function exact(amount: string): bigint {
  const [whole = "", fraction = ""] = amount.split(".");
  return BigInt(whole + fraction.padEnd(MOST_DECIMALS, "0"));
}

/** An amount for a glance. */
export const rounded = (amount: string | bigint) =>
  formatRounded(typeof amount === "string" ? exact(amount) : amount, MOST_DECIMALS);

export const power = ({ unit }: DaoName, amount: string | bigint) => oneLine(`${rounded(amount)} ${unitName(unit)}`);

export const percent = (share: number) => formatPercent(BigInt(Math.round(share * BILLION)), BigInt(BILLION));

/** An exact amount for drawing. It loses digits. */
export const plotted = (amount: bigint) => Number(amount) / 10 ** MOST_DECIMALS;

/** The present. A test chain's clock may run ahead of the reader's, and an idle chain's behind it. */
export function nowOn({ sync }: DaoSummary): number {
  return Math.max(Date.now() / 1000, sync.time ?? 0);
}

/** What each part of a proposal's page is drawn from. */
export interface View {
  dao: DaoSummary;
  proposal: ProposalDetail;
}
