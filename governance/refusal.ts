/**
 * An error written for the person who caused it: what happened and what to do next, in plain text.
 * Its message is safe to show and to log. No other error's message is ever shown.
 */
export class Refusal extends Error {
  override name = "Refusal";
}

export function refuseIf(objection: string | null): void {
  if (objection !== null) throw new Refusal(objection);
}
