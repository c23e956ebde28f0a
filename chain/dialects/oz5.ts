import type { GovernorProfile } from "../../governance/governor/profile.ts";
import type { Address, Hex } from "../../governance/hex.ts";
import { readerOf } from "../abi.ts";
import type { Chain } from "../chain.ts";
import type { SignableCall } from "../typed-data.ts";
import { readDomain, type Struct, signableByAccount, typeHashOf } from "../typed-data.ts";
import { about } from "./decoders.ts";
import { callTo, type Dialect, STOCK_STATES, supportOf } from "./dialect.ts";
import {
  OPENZEPPELIN_EVENTS,
  OPENZEPPELIN_RULE_EVENTS,
  OPENZEPPELIN_TRAITS,
  openOpenZeppelin,
} from "./openzeppelin.ts";
import { isOpenZeppelin, probeOpenZeppelin } from "./openzeppelin-probe.ts";

const FIELDS = { proposalId: "uint256", support: "uint8", voter: "address", nonce: "uint256" };
const BALLOT: Struct = { name: "Ballot", fields: FIELDS };
const EXTENDED: Struct = { name: "ExtendedBallot", fields: { ...FIELDS, reason: "string", params: "bytes" } };

/** OpenZeppelin Contracts 5. Its ballot names the voter and has a nonce, so smart wallets can sign it too. */
export const oz5: Dialect = {
  title: "OpenZeppelin 5",
  events: {
    ...OPENZEPPELIN_EVENTS,
    // GovernorCountingOverridable: a holder overrides their delegate.
    "OverrideVoteCast(address,uint256,uint8,uint256,string)": about("changed", 1),
  },
  ruleEvents: OPENZEPPELIN_RULE_EVENTS,
  states: STOCK_STATES,
  traits: {
    ...OPENZEPPELIN_TRAITS,
    setters: {
      VotingDelay: { name: "setVotingDelay", bits: 48 },
      VotingPeriod: { name: "setVotingPeriod", bits: 32 },
      ProposalThreshold: { name: "setProposalThreshold", bits: 256 },
    },
  },
  recognises: async (governor) => (await governor.has("proposalNeedsQueuing(uint256)", 0)) && isOpenZeppelin(governor),
  probe: probeOpenZeppelin,
  open: (chain, profile) => ({
    ...openOpenZeppelin(chain, profile, { tellsQueuing: true }),
    ballot: (proposalId, choice, reason, voter) =>
      accountBallot(chain, profile, { proposalId, support: supportOf(choice), reason, voter }),
  }),
};

/** The ballot that names its voter. */
export async function accountBallot(
  chain: Chain,
  profile: GovernorProfile,
  ballot: { proposalId: bigint; support: number; reason: string; voter: Address; params?: Hex },
): Promise<SignableCall | null> {
  const { proposalId, support, reason, voter, params = "0x" } = ballot;
  const isExtended = reason !== "" || params !== "0x";
  const governor = readerOf(chain, profile.address);
  const [domain, typeHash, nonce] = await Promise.all([
    readDomain(chain, profile.address),
    governor.raw(isExtended ? "EXTENDED_BALLOT_TYPEHASH()" : "BALLOT_TYPEHASH()"),
    governor.uint("nonces(address)", voter),
  ]);
  const struct = isExtended ? EXTENDED : BALLOT;
  if (!domain || nonce === null || typeHash !== typeHashOf(struct)) return null;

  const extra = { reason: reason.toWellFormed(), params };
  const message = { proposalId: `${proposalId}`, support, voter, nonce: `${nonce}`, ...(isExtended ? extra : {}) };
  const [signature, ...args] = isExtended
    ? ["castVoteWithReasonAndParamsBySig(uint256,uint8,address,string,bytes,bytes)", extra.reason, extra.params]
    : ["castVoteBySig(uint256,uint8,address,bytes)"];
  return signableByAccount(chain, voter, { domain, struct, message }, (signed) =>
    callTo(profile, signature, proposalId, support, voter, ...args, signed),
  );
}
