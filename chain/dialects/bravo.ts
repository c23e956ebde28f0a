import { BASIC_CHOICES } from "../../governance/ballots/basic.ts";
import { COMPOUND_TRAITS, openCompound, probeCompound, proposalWords } from "./compound.ts";
import { created, LIFE_EVENTS, plainVote } from "./decoders.ts";
import { castVote, type Dialect, STOCK_STATES, supportOf } from "./dialect.ts";
import { keyBallot } from "./key-ballot.ts";

/** Compound's GovernorBravo and its forks, among them Uniswap's and Venus's. */
export const bravo: Dialect = {
  title: "Compound Bravo",
  events: {
    ...LIFE_EVENTS,
    "VoteCast(address,uint256,uint8,uint256,string)": plainVote,
    // Venus adds a proposal type.
    "ProposalCreated(uint256,address,address[],uint256[],string[],bytes[],uint256,uint256,string,uint8)": created,
  },
  ruleEvents: [
    "VotingDelaySet(uint256,uint256)",
    "VotingPeriodSet(uint256,uint256)",
    "ProposalThresholdSet(uint256,uint256)",
  ],
  states: STOCK_STATES,
  traits: { ...COMPOUND_TRAITS, etherFrom: "either" },
  recognises: async (governor) => (await proposalWords(governor)) > 0,
  probe: async (candidate) => ({ ...(await probeCompound(candidate)), choices: [...BASIC_CHOICES], takesReason: true }),
  open: (chain, profile) => ({
    ...openCompound(chain, profile),
    vote: (proposalId, choice, reason) => castVote(profile, proposalId, choice, reason),
    ballot: (proposalId, choice, reason, voter) =>
      keyBallot(chain, profile, { proposalId, support: supportOf(choice), reason, voter }),
  }),
};
