import { Refusal } from "../../governance/refusal.ts";
import { forVisitor } from "../../governance/signing/for-visitor.ts";
import type { Progress } from "../../governance/signing/signing.ts";
import { Over, type Signing } from "./signing.ts";

/** The same calls, with what they say put for a visitor wherever the link was made on the dashboard. */
export function rewordedForVisitors(signing: Signing, isVisitors: (token: string) => Promise<boolean>): Signing {
  async function reword(token: string, said: ({ message: string } | undefined)[]): Promise<void> {
    const differing = said.flatMap((each) => (each && forVisitor(each.message) !== each.message ? [each] : []));
    if (differing.length === 0 || !(await isVisitors(token))) return;
    for (const each of differing) each.message = forVisitor(each.message);
  }

  async function answer<Result>(
    token: string,
    asked: Promise<Result>,
    progressIn: (result: Result) => Progress | undefined,
  ) {
    try {
      const result = await asked;
      await reword(token, [progressIn(result)]);
      return result;
    } catch (error) {
      if (error instanceof Refusal) await reword(token, [error, error instanceof Over ? error.outcome : undefined]);
      throw error;
    }
  }

  return {
    view: (token) => answer(token, signing.view(token), ({ outcome }) => outcome),
    next: (token, signer) => answer(token, signing.next(token, signer), (step) => ("kind" in step ? undefined : step)),
    progress: (token, attempt) => answer(token, signing.progress(token, attempt), (progress) => progress),
    fill: (token, vote) => answer(token, signing.fill(token, vote), () => undefined),
    release: signing.release,
  };
}
