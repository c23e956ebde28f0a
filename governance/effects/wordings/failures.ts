/** Why a simulation failed, or has no verdict. An `action` is counted from 1. */
export const FAILURES = {
  actionFails: (action: number, why: string) => `Action ${action}: ${why}`,
  treasuryLacks: (currency: string) => `The treasury does not have enough ${currency}.`,
  treasuryLacksToken: "The treasury does not hold enough of the token.",
  repeatedAction: "Two of the actions are identical, and this DAO's timelock cannot queue both.",

  nodeUnable: "The node that Gavel uses could not run the simulation.",
  chainSilent: "The chain did not answer.",
  nothingToTry: "There are no actions that Gavel could try.",
  needsRealExecution: (action: number) => `Action ${action} works only inside a real execution on this governor.`,
  usesAllGas: (action: number) => `Action ${action} used up all the gas that the node allows.`,
  mayNeedMoreGas: "The actions may need more gas than one transaction can have.",
  governorMayPay: (currency: string) =>
    `This governor may take the ${currency} from its own balance or from whoever executes, not from the treasury.`,
  timelockMayChangeHands: "The timelock may change hands before the last action runs.",
};
