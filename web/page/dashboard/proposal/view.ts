import type { DaoSummary } from "../../../../governance/api/dao.ts";
import type { ProposalDetail } from "../../../../governance/api/proposal.ts";

/** What each part of a proposal's page is drawn from. */
export interface View {
  dao: DaoSummary;
  proposal: ProposalDetail;
}
