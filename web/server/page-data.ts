import type { z } from "zod";
import type { DaoDetail, DaoSummary, ProposalDetail, ProposalSummary } from "../../governance/api/v2.ts";
import type { errorBody, Page } from "../../governance/api/values.ts";
import type { ComposerView } from "../../governance/proposals/composer.ts";
import type { Progress, SigningView } from "../../governance/signing/signing.ts";

/** The one shape of every error. `refused` is final until something changes; the last three codes pass. */
export type ErrorBody = z.infer<typeof errorBody>;

/** An error of a link. It has an `outcome` where trying again is of no use. */
export type LinkError = ErrorBody & { outcome?: Progress };

/** What the server writes into the signing page, so that it can be drawn without another request. */
export type SigningPageData = { view: SigningView; walletConnectProjectId?: string } | LinkError;

export type ComposerPageData = { view: ComposerView } | LinkError;

/** The same for each page of the dashboard. What may need the chain is left for the page to ask of the API. */
export interface DashboardPages {
  daos: { daos: Page<DaoSummary> };
  dao: { dao: DaoDetail; open: Page<ProposalSummary> };
  proposal: { dao: DaoSummary; proposal: ProposalDetail; markdown: string };
  treasury: { dao: DaoSummary };
  ledger: { dao: DaoSummary };
  delegates: { dao: DaoSummary };
  stats: { dao: DaoSummary };
  user: { address: string };
  error: ErrorBody;
}

export type DashboardPage = {
  [Name in keyof DashboardPages]: { page: Name } & DashboardPages[Name];
}[keyof DashboardPages];

/** `base` is the public URL's path, without a final slash. `isOff`: the operator has turned the dashboard off. */
export type DashboardPageData = DashboardPage & { base: string; ipfsGateway?: string | null; isOff?: boolean };
