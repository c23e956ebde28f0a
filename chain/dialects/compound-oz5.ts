import { encodeBytes32String, MaxUint256 } from "ethers";
import { phrase } from "../../governance/effects/phrase.ts";
import { ZERO_ADDRESS } from "../../governance/hex.ts";
import { readerOf, toText } from "../abi.ts";
import type { Dialect } from "./dialect.ts";
import { callTo, countedRoll } from "./dialect.ts";
import { oz5 } from "./oz5.ts";

const NOT_GUARDIAN = BigInt(encodeBytes32String("Not whitelistGuardian"));
const ABOVE_THRESHOLD = /^Proposer above/;

/** The governor that followed Compound's Bravo. Its ids go on from Bravo's, and it keeps Compound's timelock. */
export const compoundOz5: Dialect = {
  ...oz5,
  title: "Compound's OpenZeppelin 5",
  family: "oz5",
  ruleEvents: [...oz5.ruleEvents, "QuorumUpdated(uint256,uint256)"],
  errors: {
    "GovernorNotWhitelisted(address)": phrase("onlyListed"),
    "OnlyProposerOrProposalGuardian()": phrase("onlyOwnOrManager"),
    "ProposerActiveProposal(address,uint256,uint8)": phrase("oneLiveProposal"),
    "Unauthorized(bytes32,address)": (reason) => {
      if (reason === NOT_GUARDIAN) return phrase("onlyGuardian");
      return phrase(ABOVE_THRESHOLD.test(toText(reason.toString(16))) ? "proposerAboveThreshold" : "noPermission");
    },
  },
  recognises: async (governor) => (await governor.has("getNextProposalId()")) && oz5.recognises(governor),
  probe: async (candidate) => ({ ...(await oz5.probe(candidate)), ids: "counted" }),

  open: (chain, profile) => ({
    ...oz5.open(chain, profile),
    // Its `proposalCount` is not the last id. Until it takes over, the next is the largest number.
    async roll(block) {
      const next = await readerOf(chain, profile.address, block).uint("getNextProposalId()");
      return countedRoll(next && next !== MaxUint256 ? next - 1n : null);
    },
    queue: ({ id }) => callTo(profile, "queue(uint256)", id),
    execute: ({ id }) => callTo(profile, "execute(uint256)", id),
    cancel: ({ id }) => callTo(profile, "cancel(uint256)", id),
  }),
};

/** Its later version, in which only listed accounts propose. */
export const compoundListed: Dialect = {
  ...compoundOz5,
  traits: { ...compoundOz5.traits, onlyNamedPropose: true },
  recognises: async (governor) =>
    (await compoundOz5.recognises(governor)) && governor.has("isAllowedProposer(address)", ZERO_ADDRESS),
  async probe(candidate) {
    const found = await compoundOz5.probe(candidate);
    return { ...found, caveats: [...found.caveats, "listedProposers"] };
  },
};
