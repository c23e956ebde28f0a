import { BASIC_CHOICES } from "../../governance/ballots/basic.ts";
import { COMPOUND_TRAITS, openCompound, probeCompound, proposalWords } from "./compound.ts";
import { changed, created, LIFE_EVENTS, plainVote } from "./decoders.ts";
import { castVote, type Dialect, STOCK_STATES, SUPPORT } from "./dialect.ts";
import { keyBallot } from "./key-ballot.ts";

/** Compound's GovernorBravo and its forks, among them Uniswap's, Venus's and that of Nouns. */
export const bravo: Dialect = {
  title: "Compound Bravo",
  events: {
    ...LIFE_EVENTS,
    "VoteCast(address,uint256,uint8,uint256,string)": plainVote,
    // Venus adds a proposal type.
    "ProposalCreated(uint256,address,address[],uint256[],string[],bytes[],uint256,uint256,string,uint8)": created,
    // Nouns.
    "ProposalVetoed(uint256)": changed,
    "ProposalObjectionPeriodSet(uint256,uint256)": changed,
  },
  ruleEvents: [
    "VotingDelaySet(uint256,uint256)",
    "VotingPeriodSet(uint256,uint256)",
    "ProposalThresholdSet(uint256,uint256)",
    "NewImplementation(address,address)",
    // Nouns.
    "ProposalThresholdBPSSet(uint256,uint256)",
    "QuorumVotesBPSSet(uint256,uint256)",
  ],
  states: STOCK_STATES,
  traits: { ...COMPOUND_TRAITS, etherFrom: "either" },
  recognises: async (governor) => (await proposalWords(governor)) > 0,
  probe: async (candidate) => ({ ...(await probeCompound(candidate)), choices: [...BASIC_CHOICES], takesReason: true }),
  open: (chain, profile) => ({
    ...openCompound(chain, profile),
    vote: (proposalId, choice, reason) => castVote(profile, proposalId, choice, reason),
    ballot: (proposalId, choice, reason, voter) =>
      keyBallot(chain, profile, { proposalId, support: SUPPORT[choice], reason, voter }),
  }),
};
