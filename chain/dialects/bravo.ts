import { CHOICES } from "../../governance/proposals/proposal.ts";
import { openCompound, probeCompound, proposalWords } from "./compound.ts";
import { castVote, type Dialect, SUPPORT } from "./dialect.ts";
import { keyBallot } from "./key-ballot.ts";

/** Compound's GovernorBravo and its forks, among them Uniswap's, Venus's and that of Nouns. */
export const bravo: Dialect = {
  recognises: async (governor) => (await proposalWords(governor)) > 0,
  probe: async (candidate) => ({ ...(await probeCompound(candidate)), choices: [...CHOICES], takesReason: true }),
  open: (chain, profile) => ({
    ...openCompound(chain, profile),
    vote: (proposalId, choice, reason) => castVote(profile, proposalId, choice, reason),
    ballot: (proposalId, choice, reason, voter) =>
      keyBallot(chain, profile, { proposalId, support: SUPPORT[choice], reason, voter }),
  }),
};
