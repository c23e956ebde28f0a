import { id } from "ethers";
import type { Analysis } from "../effects/analysis.ts";
import { withoutProposer } from "../text/as-markdown.ts";
import type { Draft } from "./draft.ts";
import type { ProposalContent } from "./proposal.ts";
import { textOf } from "./proposal.ts";

/** A draft as its author showed it to a channel. Their later edits change it only if they share it again. */
export interface SharedDraft {
  key: string;
  guildId: string;
  userId: string;
  daoId: number;
  draft: Draft;
  content: ProposalContent;
  analysis: Analysis;
  /** What a proposer needs, if its author asks for someone who has that. */
  sponsorNeeds: string | null;
  /** The proposal that has its text and actions. */
  proposalKey: string | null;
}

/** Posts are kept by the key of what they are about, and this tells a shared draft's from a proposal's. */
export const SHARED_DRAFT = "draft-";

/** The same for a draft and for the proposal that it became, whoever submitted it. */
export function contentFingerprint(content: ProposalContent): string {
  const calls = content.actions.map(({ target, value, signature, calldata }) => {
    return [target, value, signature ? id(signature).slice(0, 10) + calldata.slice(2) : calldata].join().toLowerCase();
  });
  return id(JSON.stringify([withoutProposer(textOf(content)), calls]));
}
