import { getAddress, TypedDataEncoder } from "ethers";
import type { Hex } from "../../../governance/hex.ts";
import type { BALLOT_NAMES } from "../../../governance/proposals/draft.ts";
import type { Proposal } from "../../../governance/proposals/proposal.ts";
import type { TypedData } from "../../../governance/signing/signing.ts";
import type { Intended, Offer } from "../source.ts";
import { choiceToSign } from "./choices.ts";

/* The messages that members sign. The sequencer knows each by a hash of its fields, so their order matters. */

const DOMAIN = { name: "snapshot", version: "0.1.4" };
const APP = "gavel";

type Signed = Omit<Offer, "linkId">;
type Fields = Record<string, [type: string, value: TypedData["message"][string]]>;

/** What a proposal is made with, beside its text. */
export interface Terms {
  title: string;
  body: string;
  type: keyof typeof BALLOT_NAMES;
  choices: string[];
  discussion: string;
  /** In seconds. */
  delay: number;
  period: number;
  privacy: string;
}

function typedData(primaryType: string, space: string, { account, at, chainId }: Signed, own: Fields): TypedData {
  const head: Fields = { from: ["string", getAddress(account)], space: ["string", space], timestamp: ["uint64", at] };
  const fields = Object.entries({ ...head, ...own });
  return {
    domain: { ...DOMAIN, ...(chainId > 0 && { chainId }) },
    types: {
      EIP712Domain: [
        ...Object.keys(DOMAIN).map((name) => ({ name, type: "string" })),
        ...(chainId > 0 ? [{ name: "chainId", type: "uint256" }] : []),
      ],
      [primaryType]: fields.map(([name, [type]]) => ({ name, type })),
    },
    primaryType,
    message: Object.fromEntries(fields.map(([name, [, value]]) => [name, value])),
  };
}

export function voteMessage(
  { dao, ref, ballot }: Pick<Proposal, "dao" | "ref" | "ballot">,
  vote: Intended,
  signed: Signed,
): TypedData {
  const { type, value } = choiceToSign(ballot, vote.choice);
  return typedData("Vote", dao.ref, signed, {
    proposal: ["string", ref],
    choice: [type, value],
    reason: ["string", vote.reason.toWellFormed()],
    app: ["string", APP],
    metadata: ["string", "{}"],
  });
}

export function proposalMessage(space: string, terms: Terms, block: number, signed: Signed): TypedData {
  const start = signed.at + terms.delay;
  return typedData("Proposal", space, signed, {
    type: ["string", terms.type],
    title: ["string", terms.title],
    body: ["string", terms.body],
    discussion: ["string", terms.discussion],
    choices: ["string[]", terms.choices],
    labels: ["string[]", []],
    start: ["uint64", start],
    end: ["uint64", start + terms.period],
    snapshot: ["uint64", block],
    plugins: ["string", "{}"],
    privacy: ["string", terms.privacy],
    app: ["string", APP],
  });
}

export function deletionMessage({ dao, ref }: Pick<Proposal, "dao" | "ref">, signed: Signed): TypedData {
  return typedData("CancelProposal", dao.ref, signed, { proposal: ["string", ref] });
}

/** What the sequencer takes, and the id that it will give it. */
export function envelopeOf({ domain, types: all, message }: TypedData, sig: Hex): { id: Hex; body: string } {
  const { EIP712Domain: _, ...types } = all;
  const body = JSON.stringify({ address: message.from, sig, data: { domain, types, message } });
  return { id: TypedDataEncoder.hash(domain, types, message), body };
}
