import type { GovernorProfile } from "../../governance/governor/profile.ts";
import type { Address } from "../../governance/hex.ts";
import { readerOf } from "../abi.ts";
import type { Chain } from "../chain.ts";
import { readDomain, type SignableCall, type Struct, signableByKey, typeHashOf } from "../typed-data.ts";
import { callTo } from "./dialect.ts";

interface Ballot {
  proposalId: bigint;
  /** A boolean on Alpha. */
  support: number | boolean;
  reason: string;
  voter: Address;
}

/** The `v, r, s` ballot of OpenZeppelin 4, Bravo and Alpha. Only OpenZeppelin 4.6 and later take a reason with it. */
export async function keyBallot(chain: Chain, profile: GovernorProfile, ballot: Ballot): Promise<SignableCall | null> {
  const { proposalId, support, reason, voter } = ballot;
  const fields = { proposalId: "uint256", support: typeof support === "boolean" ? "bool" : "uint8" };
  const struct: Struct = reason
    ? { name: "ExtendedBallot", fields: { ...fields, reason: "string", params: "bytes" } }
    : { name: "Ballot", fields };
  const [domain, typeHash] = await Promise.all([
    readDomain(chain, profile.address),
    readerOf(chain, profile.address).raw(reason ? "EXTENDED_BALLOT_TYPEHASH()" : "BALLOT_TYPEHASH()"),
  ]);
  if (!domain || typeHash !== typeHashOf(struct)) return null;

  const message = {
    proposalId: `${proposalId}`,
    support,
    ...(reason && { reason: reason.toWellFormed(), params: "0x" }),
  };
  const name = reason ? "castVoteWithReasonAndParamsBySig" : "castVoteBySig";
  const signature = `${name}(${Object.values(struct.fields).join()},uint8,bytes32,bytes32)`;
  return signableByKey(chain, voter, { domain, struct, message }, ({ v, r, s }) =>
    callTo(profile, signature, ...Object.values(message), v, r, s),
  );
}
