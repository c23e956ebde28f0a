import { type Dialect, SUPPORT } from "./dialect.ts";
import { keyBallot } from "./key-ballot.ts";
import { openOpenZeppelin } from "./openzeppelin.ts";
import { isOpenZeppelin, probeOpenZeppelin } from "./openzeppelin-probe.ts";

/** OpenZeppelin Contracts 4.3 to 4.9. `clock()` and a public `cancel` came with 4.9. */
export const oz4: Dialect = {
  recognises: isOpenZeppelin,
  probe: probeOpenZeppelin,
  open: (chain, profile) => ({
    ...openOpenZeppelin(chain, profile),
    ballot: (proposalId, choice, reason, voter) =>
      keyBallot(chain, profile, { proposalId, support: SUPPORT[choice], reason, voter }),
  }),
};
