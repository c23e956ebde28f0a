import { deployHostileGovernor } from "../hostile-governor.ts";

/**
 * Two hostile governors and the tricks they play, one at a time. The `shifty` one only answers badly, so its record
 * can be right again once it behaves. The `forger` leaves logs that nothing can square with its getters.
 */
export async function deployHostiles(url) {
  const shifty = await deployHostileGovernor(url);
  const forger = await deployHostileGovernor(url);
  const dao = { name: "shifty", governor: shifty.contract, proposals: [] };

  /** With a new proposal and a vote, so that Gavel has a reason to ask. */
  const misbehaving = (how) => async () => {
    await how();
    dao.proposals.push({ id: await shifty.propose() });
    await shifty.vote(dao.proposals.at(-1).id);
  };

  const tricks = {
    "one byte from state()": misbehaving(() => shifty.answer("one byte")),
    "votes that do not add up": async () => forger.forgeVotes(await forger.propose(), 2),
    "getters that revert": misbehaving(() => shifty.answer("revert", { everywhere: true })),
    "calldatas that share an offset": () => forger.proposeSharingOffset(),
    "getters that burn all gas": misbehaving(() => shifty.answer("burn gas", { everywhere: true })),
    "Pending for ever": misbehaving(shifty.keepPending),
    "a huge counter": misbehaving(shifty.claimCount),
    "megabytes from state()": misbehaving(() => shifty.answer("megabytes")),
    "a deadline that keeps moving": misbehaving(shifty.moveDeadlines),
    "many logs": async () => forger.vote(await forger.propose(), 300),
  };
  return { shifty: dao, forger: forger.address, tricks, behave: shifty.behave };
}
