import type { Attempt, Progress, Signer } from "../../governance/signing/signing.ts";
import type { Signable } from "../sources/source.ts";

/* A step that is only signed has a ticket from which the same message can be made again. */

const TICKET = /^signed:(\d{1,10}):(\d{1,10}):(\d{1,15})$/;

/** `block` is 0 where the message names none. */
export function readSignedTicket(ticket: string): { at: number; block: number; chainId: number } | null {
  const [, at, block = 0, chainId = 0] = TICKET.exec(ticket)?.map(Number) ?? [];
  return at ? { at, block, chainId } : null;
}

/** What there is to sign at a source's time `at`. */
export function signedStep(signable: Signable, link: { id: string }, signer: Signer, at: number, block = 0) {
  const chainId = signer.signsOnlyWithChain ? signer.chainId : 0;
  const typedData = signable.typedData({ linkId: link.id, account: signer.account, at, chainId });
  return { kind: "typed-data", typedData, ticket: `signed:${at}:${block}:${chainId}` } as const;
}

/** Hands what a wallet signed to its source, if the attempt has that. `taken` is what to say once the source has it. */
export async function submitSigned(
  signable: Signable,
  link: { id: string },
  attempt: Attempt,
  taken: string,
): Promise<Progress> {
  const { account, signature } = attempt;
  const ticket = readSignedTicket(attempt.ticket);
  const offer = ticket && { linkId: link.id, account, at: ticket.at, chainId: ticket.chainId };
  const waitsFor = offer && signature ? await signable.submit(offer, signature) : null;
  return { state: "waiting", message: waitsFor ?? taken };
}
