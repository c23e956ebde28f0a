import type { DaoSummary, ProposalDetail } from "../../../../governance/api/v2.ts";

/** What each part of a proposal's page is drawn from. */
export interface View {
  dao: DaoSummary;
  proposal: ProposalDetail;
}
