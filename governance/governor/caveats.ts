const WORDS = {
  choices: "This governor has its own kinds of vote, so Gavel can neither cast nor count them.",
  tally: "This governor keeps its tally in a way that Gavel cannot read, so no totals are shown.",
  quorum: "This governor sets its quorum in a way that Gavel cannot read, so no quorum is shown.",
  quorumCounts: "This governor does not say which votes count towards quorum, so no progress towards it is shown.",
  modules:
    "Proposals that use a voting module are decided by its rules. Vote on them and execute them on the DAO's own site.",
  token:
    "Gavel could not identify the voting token, so amounts are shown in its smallest unit and balances are not known.",
  clock: "This governor's clock is neither the chain's time nor its block number, so the dates shown may be wrong.",
  fork: "This governor is a fork with rules of its own. A state that it added, such as Vetoed, is shown as unknown.",
  snapshot:
    "This governor picks its own snapshot block, so your voting power on a proposal is not shown before you vote.",
  manager: "Only this DAO's manager can make proposals.",
  listedProposers: "Only accounts that this DAO has listed can make proposals.",
  lentPower: "Gavel casts a wallet's own votes. Power that others have lent it in part is cast on the DAO's own site.",
  hooks: "This governor has a hook that Gavel does not know, which may change how votes count and what is executed.",
  election: "This governor holds elections. Gavel shows them, and members vote on the DAO's own site.",
  replaced: "This governor's code has been replaced by some that Gavel does not know, so what is shown may be wrong.",
  editable:
    "Proposers here can edit a proposal before voting opens. Gavel shows the text and actions as first submitted.",
};

/** Something about a fork that we only partly understand. `text` is a stored sentence that matched no code. */
export type Caveat = keyof typeof WORDS | { text: string };

/** What moderators and members are told, a sentence for each caveat. */
export function wordCaveats({ caveats }: { caveats: Caveat[] }): string[] {
  return caveats.map((caveat) => (typeof caveat === "string" ? WORDS[caveat] : caveat.text));
}
