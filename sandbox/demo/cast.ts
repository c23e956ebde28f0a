import { localAccount } from "../local-chain.ts";

/** The sandbox's members, each with a funded account. `shares` is their weight in the DAO. */
export const CAST = [
  { name: "Alice", shares: 4, moderator: false },
  { name: "Bob", shares: 3, moderator: false },
  { name: "Carol", shares: 2, moderator: false },
  { name: "Newcomer", shares: 0, moderator: false },
  { name: "Moderator", shares: 1, moderator: true },
].map((member, index) => ({ ...member, wallet: localAccount(index + 1) }));
