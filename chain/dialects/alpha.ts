import { id } from "ethers";
import { Refusal } from "../../governance/refusal.ts";
import { COMPOUND_TRAITS, openCompound, probeCompound, proposalWords } from "./compound.ts";
import { ALPHA_WORDS } from "./compound-proposal.ts";
import { booleanVote, LIFE_EVENTS } from "./decoders.ts";
import { callTo, type Dialect, STOCK_STATES } from "./dialect.ts";
import { keyBallot } from "./key-ballot.ts";

const BALLOT_TYPEHASH = id("Ballot(uint256 proposalId,bool support)");

/** Compound's GovernorAlpha and its forks. A vote is a boolean, so there is no Abstain, and it carries no reason. */
export const alpha: Dialect = {
  title: "Compound Alpha",
  events: { ...LIFE_EVENTS, "VoteCast(address,uint256,bool,uint256)": booleanVote },
  ruleEvents: [],
  states: STOCK_STATES,
  traits: { ...COMPOUND_TRAITS, etherFrom: "governor" },
  async recognises(governor) {
    const words = await proposalWords(governor);
    return words === ALPHA_WORDS || (words > 0 && (await governor.raw("BALLOT_TYPEHASH()")) === BALLOT_TYPEHASH);
  },
  probe: async (candidate) => ({
    ...(await probeCompound(candidate)),
    choices: ["for", "against"],
    takesReason: false,
  }),
  open: (chain, profile) => ({
    ...openCompound(chain, profile),
    vote: (proposalId, choice) => callTo(profile, "castVote(uint256,bool)", proposalId, isFor(choice)),
    ballot: async (proposalId, choice, reason, voter) =>
      keyBallot(chain, profile, { proposalId, support: isFor(choice), reason, voter }),
  }),
};

function isFor(choice: string): boolean {
  if (choice === "abstain")
    throw new Refusal("This DAO's governor has no Abstain. Vote For or Against, or not at all.");
  return choice === "for";
}
