import { type Dialect, STOCK_STATES, supportOf } from "./dialect.ts";
import { keyBallot } from "./key-ballot.ts";
import {
  OPENZEPPELIN_EVENTS,
  OPENZEPPELIN_RULE_EVENTS,
  OPENZEPPELIN_TRAITS,
  openOpenZeppelin,
} from "./openzeppelin.ts";
import { isOpenZeppelin, probeOpenZeppelin } from "./openzeppelin-probe.ts";

/** OpenZeppelin Contracts 4.3 to 4.9. `clock()` and a public `cancel` came with 4.9. */
export const oz4: Dialect = {
  title: "OpenZeppelin 4",
  events: OPENZEPPELIN_EVENTS,
  ruleEvents: OPENZEPPELIN_RULE_EVENTS,
  states: STOCK_STATES,
  traits: {
    ...OPENZEPPELIN_TRAITS,
    setters: {
      VotingDelay: { name: "setVotingDelay", bits: 256 },
      VotingPeriod: { name: "setVotingPeriod", bits: 256 },
      ProposalThreshold: { name: "setProposalThreshold", bits: 256 },
    },
  },
  recognises: isOpenZeppelin,
  probe: probeOpenZeppelin,
  open: (chain, profile) => ({
    ...openOpenZeppelin(chain, profile, { tellsQueuing: false }),
    ballot: (proposalId, choice, reason, voter) =>
      keyBallot(chain, profile, { proposalId, support: supportOf(choice), reason, voter }),
  }),
};
