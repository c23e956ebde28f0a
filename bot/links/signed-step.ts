import type { Attempt, Progress } from "../../governance/signing/signing.ts";
import type { Signable } from "../sources/source.ts";

/* A step that is only signed has a ticket of numbers, from which the same message can be made again. */

const TICKET = /^signed((?::\d{1,15})+)$/;

/** `at` comes first. */
export const signedTicket = (...numbers: number[]) => ["signed", ...numbers].join(":");

/** Empty for any other ticket. */
export const numbersIn = (ticket: string) => TICKET.exec(ticket)?.[1]?.slice(1).split(":").map(Number) ?? [];

/** Hands what a wallet signed to its source, if the attempt has that. `taken` is what to say once the source has it. */
export async function submitSigned(
  signable: Signable,
  link: { id: string },
  attempt: Attempt,
  taken: string,
): Promise<Progress> {
  const { account, ticket, signature } = attempt;
  const [at] = numbersIn(ticket);
  const waitsFor = at && signature ? await signable.submit({ linkId: link.id, account, at }, signature) : null;
  return { state: "waiting", message: waitsFor ?? taken };
}
