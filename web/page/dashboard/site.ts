import type { DaoIdentity, DaoSummary } from "../../../governance/api/dao.ts";
import type { ProposalName } from "../../../governance/api/proposal.ts";
import { formatPower } from "../../../governance/daos/dao.ts";
import { oneLine } from "../../../governance/text/cut.ts";
import { formatPercent } from "../../../governance/text/format.ts";
import type { DashboardPageData } from "../../server/page-data.ts";

/** What the server wrote into this page. */
export const DATA: DashboardPageData = JSON.parse(document.getElementById("data")?.textContent ?? "");

/* A page and its API resource have the same path, under different roots. */
export const daoPath = ({ id }: Pick<DaoIdentity, "id">) => `/daos/${id}`;
export const proposalPath = ({ dao, id }: ProposalName) => `/daos/${dao}/proposals/${id}`;
export const userPath = (address: string) => `/users/${address}`;

export const pageUrl = (path: string) => DATA.base + path;
export const apiUrl = (path: string) => `${DATA.base}/api/v1${path}`;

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
