import type { GovernorProfile } from "../../governance/governor/profile.ts";
import type { Address, Hex } from "../../governance/hex.ts";
import type { TypedData } from "../../governance/signing/signing.ts";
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
  /** Hex that only a ballot with a place for a reason can carry. */
  params?: Hex;
  /** For a governor that takes a plain ballot, but publishes neither its domain nor its type. */
  domain?: TypedData["domain"];
}

/** The `v, r, s` ballot of OpenZeppelin 4, Bravo and Alpha. Only OpenZeppelin 4.6 and later take a reason with it. */
export async function keyBallot(chain: Chain, profile: GovernorProfile, ballot: Ballot): Promise<SignableCall | null> {
  const { proposalId, support, reason, voter, params = "0x" } = ballot;
  const isExtended = reason !== "" || params !== "0x";
  const fields = { proposalId: "uint256", support: typeof support === "boolean" ? "bool" : "uint8" };
  const struct: Struct = isExtended
    ? { name: "ExtendedBallot", fields: { ...fields, reason: "string", params: "bytes" } }
    : { name: "Ballot", fields };
  const [domain, typeHash] = await Promise.all([
    ballot.domain ?? readDomain(chain, profile.address),
    ballot.domain && !isExtended
      ? typeHashOf(struct)
      : readerOf(chain, profile.address).raw(isExtended ? "EXTENDED_BALLOT_TYPEHASH()" : "BALLOT_TYPEHASH()"),
  ]);
  if (!domain || typeHash !== typeHashOf(struct)) return null;

  const message = {
    proposalId: `${proposalId}`,
    support,
    ...(isExtended && { reason: reason.toWellFormed(), params }),
  };
  const name = isExtended ? "castVoteWithReasonAndParamsBySig" : "castVoteBySig";
  const signature = `${name}(${Object.values(struct.fields).join()},uint8,bytes32,bytes32)`;
  return signableByKey(chain, voter, { domain, struct, message }, ({ v, r, s }) =>
    callTo(profile, signature, ...Object.values(message), v, r, s),
  );
}
