function question(server: string, member: string, command: string, facts: string[], options = {}) {
  const name = [`/${command}`, ...Object.values(options), `from ${member} in ${server}`].join(" ");
  return { name, server, member, command, options, facts };
}

const OVERSPENDS = "the treasury holds";

/** Commands that change nothing, and the stored facts that their replies give, however they are laid out. */
export const QUESTIONS = [
  question("main", "mod", "dao settings", ["<@&", "Off · `quorum`", "at least 10 SEED"]),
  question("main", "mod", "dao list", ["9 proposals · history complete"]),
  question("main", "mod", "roles list", ["holding at least 1,000 SEED in Orchard · 3 members"]),
  question("main", "mod", "treasury", ["**7.5** ETH", "1.7 ETH of that committed", "**5** SEED", "📤 2.5 ETH"]),
  question("main", "mod", "stats", ["4 passed, 1 defeated, 1 cancelled, 3 open", "**7 votes** by 2 voters"]),
  question("main", "bob", "me", ["0x3C44CdDdB6a900fa2b585dd299e03d12FA4293BC", "Reminders are on", "3,000 SEED"]),
  question("main", "dave", "me", ["Reminders are off"]),
  question("main", "mod", "proposal", ["Defeated", "Send 30 ETH to", OVERSPENDS], { proposal: "Raise a statue" }),
  question("main", "mod", "proposal", ["Unlimited approval", "Action 2: The treasury does not have enough ETH."], {
    proposal: "Dig a pond",
  }),
  question("forum", "mod", "treasury", ["3 ETH committed, more than it holds"]),
  question("forum", "mod", "proposal", ["Queued", "would fail", OVERSPENDS], { proposal: "Spend too much" }),
  question("stuck", "mod", "roles list", ["Holder is not below Gavel's own highest role."]),
  question("stuck", "mod", "dao check", ["1 post waiting", "Gavel is not allowed to post there."]),
];
