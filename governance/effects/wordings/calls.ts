import { scheduleWords } from "../../figures/grants.ts";
import { cut, cutAtWord } from "../../text/cut.ts";
import { formatMoment, plural } from "../../text/format.ts";
import type { Office } from "../effect.ts";

const MAX_ARGUMENTS = 300;
const MAX_INNER_TEXT = 700;

const signatures = (threshold: bigint) => `require ${plural(threshold, "signature")}`;

/** What one call does. `on` is the contract that it changes. */
export const CALLS = {
  signal: "Do nothing: a signal moves no funds and changes no setting",
  sendNothing: (to: string) => `Send nothing to ${to}`,
  call: (name: string, on: string, ...args: string[]) =>
    `Call ${name}(${cutAtWord(args.join(", "), MAX_ARGUMENTS)}) on ${on}`,
  malformedCall: (on: string, name: string) => `Malformed call of ${name} on ${on}`,
  unreadCall: (on: string, bytes: number) => `Unread call to ${on} (${plural(bytes, "byte")})`,
  unknownCall: (on: string, name: string, bytes: number) =>
    `Unknown call to ${on} (function ${name}, ${plural(bytes, "byte")})`,
  unreadableRecord: "Unknown: the governor's record of this proposal is malformed, or too large to read",
  asDelegatecall: (call: string) => `${call}, as a delegatecall`,
  withValue: (call: string, amount: string) => `${call}, sending ${amount} with it`,
  withExtraBytes: (call: string) => `${call}, with extra bytes that Gavel cannot explain`,

  /** The label is its proposer's, so it is kept short and within its quotes. */
  ofOption: (option: number, label: string, call: string) =>
    `If option ${option} ("${cut(label.replace(/[\p{Quotation_Mark}()]/gu, ""), 20)}") wins: ${call}`,
  through: (on: string) => `Through ${on}`,
  schedule: (on: string) => `Schedule on ${on}`,
  arbitrumBridge: "Across Arbitrum's bridge",
  /** `shown` are the first of the `count` calls that it passes on. */
  passesOn(call: string, count: number, ...shown: string[]) {
    const more = count > shown.length ? `; and ${plural(count - shown.length, "more call")}` : "";
    const text = cutAtWord(shown.join("; "), MAX_INNER_TEXT) + more;
    return `${call}: ${count === 1 ? text : `[${text || "no calls"}]`}`;
  },

  send: (what: string, to: string) => `Send ${what} to ${to}`,
  move: (what: string, from: string, to: string) => `Move ${what} from ${from} to ${to}`,
  allow: (spender: string, what: string) => `Let ${spender} spend ${what}`,
  allowLess: (spender: string, what: string) => `Let ${spender} spend ${what} less`,
  allowNothing: (spender: string, token: string) => `Stop ${spender} from spending ${token}`,
  onTopOfAllowance: (approval: string) => `${approval}, on top of its present allowance`,
  throughPermit: (approval: string, permit: string) => `${approval} through ${permit}`,
  allowNft: (spender: string, nft: string) => `Let ${spender} take ${nft}`,
  allowEveryNft: (spender: string, token: string) => `Let ${spender} take every NFT of ${token}`,
  allowNoNft: (spender: string, token: string) => `Stop ${spender} from taking NFTs of ${token}`,
  mint: (what: string, to: string) => `Mint ${what} for ${to}`,
  mintInAll: (what: string, to: string) => `Mint ${what} in all for ${to}`,
  burn: (what: string) => `Burn ${what}`,
  delegate: (token: string, to: string) => `Delegate the votes of ${token} to ${to}`,

  grantRole: (who: string, role: string, on: string) => `Give ${who} ${role} on ${on}`,
  revokeRole: (role: string, on: string, who: string) => `Take ${role} on ${on} from ${who}`,
  renounceRole: (role: string, on: string) => `Give up ${role} on ${on}`,
  appoint: (who: string, office: Office | "pause-guardian", on: string) =>
    `${office.startsWith("next") ? "Name" : "Make"} ${who} the ${office.replace("-", " ")} of ${on}`,
  renounceOwnership: (on: string) => `Give up, for good, the ownership of ${on}`,
  acceptOwnership: (on: string) => `Accept the ownership of ${on}`,
  acceptAdmin: (on: string) => `Become the admin of ${on}`,
  setGuardian: (who: string, on: string) => `Let ${who} cancel proposals, as the guardian of ${on}`,
  removeGuardian: (on: string) => `Remove the guardian of ${on}`,
  pause: (on: string) => `Pause ${on}`,
  unpause: (on: string) => `Unpause ${on}`,
  upgrade: (on: string, code: string) => `Upgrade ${on} to the code at ${code}`,
  upgradeFrom: (on: string, maker: string) => `Upgrade ${on} to new code from ${maker}`,
  thenRun: (upgrade: string, selector: string) => `${upgrade}, then run its function ${selector}`,
  throughAdmin: (change: string, admin: string) => `${change}, through ${admin}`,
  addSigner: (who: string, on: string, threshold: bigint) =>
    `Add ${who} to the owners of ${on} and ${signatures(threshold)}`,
  removeSigner: (who: string, on: string, threshold: bigint) =>
    `Remove ${who} from the owners of ${on} and ${signatures(threshold)}`,
  swapSigner: (leaving: string, joining: string, on: string) =>
    `Replace ${leaving} with ${joining} among the owners of ${on}`,
  requireSignatures: (on: string, threshold: bigint) => `Make ${on} ${signatures(threshold)}`,
  enableModule: (module: string, on: string) => `Let ${module} act for ${on} without its owners`,

  changeSetting: (setting: string, value: string) => `Change the ${setting} to ${value}`,
  addMembers: (count: number, who: string) => `Add ${plural(count, "member")}: ${who}`,
  removeMembers: (count: number, who: string) => `Remove ${plural(count, "member")}: ${who}`,
  keepMembersFor: (governor: string) => `Keep as many members as it takes to propose in ${governor}`,
  mintMemberships: (count: number, who: string) => `Mint ${plural(count, "membership NFT")} for ${who}`,
  openClaim: (amount: string) => `Let each address claim ${amount}`,
  closeClaim: "Close the claim",
  sellTokens: (price: string) => `Sell tokens at ${price} each`,
  closeTokenSale: "Close the token sale",
  closeSale: "Close the sale",
  openPresale: "Open the presale",
  openPublicSale: "Open the public sale",
  limitWallets: (limit: bigint) => `Limit the sale to ${plural(limit, "NFT")} per address`,
  liftWalletLimit: "Lift the limit on NFTs per address",
  pointMetadata: (uri: string) => `Point the NFTs' metadata at ${uri}`,
  restoreMetadata: "Restore the NFTs' built-in metadata",
  addToAllowlist: (who: string) => `Add ${who} to the allowlist`,
  removeFromAllowlist: (who: string) => `Remove ${who} from the allowlist`,
  block: (who: string) => `Block ${who} from joining`,
  unblock: (who: string) => `Unblock ${who}`,
  buyNft: (nft: string, market: string, most: string) => `Buy ${nft} on the market ${market} for at most ${most}`,
  buyOnSeaport: (nft: string, market: string, most: string, fees: string, endsAt: bigint) =>
    `Buy ${nft} on ${market} before ${formatMoment(endsAt)}, for at most ${most}, of which ${fees} is fees`,
  seaport: "Seaport 1.6",
  likeSeaport: (market: string) => `${market}, which is not Seaport's own address,`,
  upTo: (what: string) => `up to ${what}`,
  grant: (what: string, payee: string, start: bigint, duration: bigint, cliff: bigint, wallet: string) =>
    `Grant ${what} to ${payee}, for good. It vests ${scheduleWords({ start, duration, cliff })}, with all else that is sent to its wallet ${wallet}`,
  listNft: (nft: string, market: string, price: string) => `Offer ${nft} on the market ${market} for ${price}`,
  delistNft: (nft: string, market: string) => `Take ${nft} off the market ${market}`,
};
