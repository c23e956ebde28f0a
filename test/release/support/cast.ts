import { localAccount } from "../../../sandbox/local-chain.ts";

/** The wallets of the story's members. Dave has linked his, which is empty, and Erin and Frank have not. */
export const WALLETS = {
  alice: localAccount(1),
  bob: localAccount(2),
  carol: localAccount(3),
  dave: localAccount(4),
  erin: localAccount(5),
  frank: localAccount(6),
};
