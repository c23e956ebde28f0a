import { id, TypedDataEncoder } from "ethers";
import { choiceWords } from "../ballots/ballot.ts";
import type { Address, Hex } from "../hex.ts";
import type { TypedData } from "../signing/signing.ts";
import { ballotOfPoll, type Terms } from "./terms.ts";

const BALLOT = [
  { name: "question", type: "string" },
  { name: "vote", type: "string" },
  { name: "choice", type: "string" },
  { name: "voter", type: "address" },
  { name: "sequence", type: "uint32" },
  { name: "poll", type: "bytes32" },
];

const DOMAIN = [
  { name: "name", type: "string" },
  { name: "version", type: "string" },
];

/** What a wallet is asked to sign. */
export interface Marked {
  voter: Address;
  choice: string;
  /** A ballot replaces only one with a lower number. A time would do that too, but would hint at who cast it. */
  sequence: number;
  /** 0, unless the wallet signs only what names its chain. */
  chainId: number;
}

export interface SignedBallot extends Marked {
  signature: Hex;
}

/** The keccak-256 of a poll's terms as JSON, with sorted keys and no spaces. */
export function hashOfTerms(terms: Terms): Hex {
  const sorted = (_key: string, value: unknown) =>
    value && typeof value === "object" && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).sort(([one], [other]) => (one < other ? -1 : 1)))
      : value;
  return id(JSON.stringify(terms, sorted));
}

/** The EIP-712 ballots of one poll. A ballot's hash is its voter's receipt. */
export function signedBallotsOf(terms: Terms) {
  const [poll, ballot] = [hashOfTerms(terms), ballotOfPoll(terms)];

  function typedData({ voter, choice, sequence, chainId }: Marked): TypedData {
    return {
      domain: { name: "Gavel poll", version: "1", ...(chainId > 0 && { chainId }) },
      types: { EIP712Domain: chainId > 0 ? [...DOMAIN, { name: "chainId", type: "uint256" }] : DOMAIN, Ballot: BALLOT },
      primaryType: "Ballot",
      message: { question: terms.question, vote: choiceWords(ballot, choice) ?? "", choice, voter, sequence, poll },
    };
  }

  return {
    typedData,
    receiptOf(marked: Marked): Hex {
      const { domain, message } = typedData(marked);
      return TypedDataEncoder.hash(domain, { Ballot: BALLOT }, message);
    },
  };
}
