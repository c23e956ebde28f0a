import type { DaoIdentity } from "../../../governance/api/dao.ts";
import type { ProposalName } from "../../../governance/api/proposal.ts";
import type { DashboardPageData } from "../../server/page-data.ts";

/** What the server wrote into this page. */
export const DATA: DashboardPageData = JSON.parse(document.getElementById("data")?.textContent ?? "");

/* A page and its API resource have the same path, under different roots. */
export const daoPath = ({ id }: Pick<DaoIdentity, "id">) => `/daos/${id}`;
export const proposalPath = ({ dao, id }: ProposalName) => `/daos/${dao}/proposals/${id}`;
export const userPath = (address: string) => `/users/${address}`;

export const pageUrl = (path: string) => DATA.base + path;
export const apiUrl = (path: string) => `${DATA.base}/api/v1${path}`;
