/** The next steps that a member takes in Discord, and the same steps on the dashboard. */
const STEPS: [RegExp, string][] = [
  [/Use \/proposals to see what is open\./g, "The DAO's page shows what is open."],
  [/Use \/proposals to see what [\w ]+\./g, "The DAO's page shows how things stand."],
  [/Use \/delegate to/g, "Press Delegate on your own address's page, under Delegates, to"],
  [/use \/delegate again/g, "press Delegate on another address's page"],
  [/, or \/join for the next proposal/g, ", or get some before the next proposal"],
  [/use \/vote again/g, "vote again"],
  [/from its card in Discord/g, "from the proposal's page"],
  [/Run the command in Discord again, or press its button,/g, "Press the button on the dashboard again"],
];

/** A message for someone who came from the dashboard, and may have no Discord account. */
export function forVisitor(message: string): string {
  return STEPS.reduce((text, [inDiscord, onDashboard]) => text.replace(inDiscord, onDashboard), message);
}
