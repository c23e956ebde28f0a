import { id as hashText } from "ethers";
import * as fc from "fast-check";

export const word = (value) => BigInt(value).toString(16).padStart(64, "0");

/** `bytes` as the ABI writes them, from hex digits. */
export const blob = (digits) => word(digits.length / 2) + digits.padEnd(Math.ceil(digits.length / 64) * 64, "0");

/** A list of `count` items whose offsets all lead to this one. */
export const sharedList = (count, item) => word(count) + word(32 * count).repeat(count) + item;

export const CREATED_TOPIC = hashText(
  "ProposalCreated(uint256,address,address[],uint256[],string[],bytes[],uint256,uint256,string)",
);

/** A `ProposalCreated` of `count` calls that share one calldata of `bytes` bytes. */
export function sharedCalldataLog(
  count,
  bytes,
  { id = 7n, voteStart = 10n, voteEnd = 20n, description = "Harmless" } = {},
) {
  const list = (item) => word(count) + item.repeat(count);
  const tails = [
    list(word(0xa11ce)),
    list(word(0)),
    sharedList(count, blob("")),
    sharedList(count, blob("ab".repeat(bytes))),
    blob(Buffer.from(description).toString("hex")),
  ];
  const offsets = tails.map((_, at) => word(9 * 32 + tails.slice(0, at).join("").length / 2));
  const head = [word(id), word(0xb0b), ...offsets.slice(0, 4), word(voteStart), word(voteEnd), offsets[4]];
  return { topics: [CREATED_TOPIC], data: `0x${head.join("")}${tails.join("")}` };
}

/** Mostly what could be an offset or a length, since any other word is refused at once. */
const hostileWord = fc
  .oneof(
    { weight: 5, arbitrary: fc.nat(24).map((words) => 32 * words) },
    { weight: 3, arbitrary: fc.nat(40) },
    fc.constantFrom(2n ** 31n, 2n ** 32n, 2n ** 53n, 2n ** 255n, 2n ** 256n - 32n, 2n ** 256n - 1n),
    fc.bigInt(0n, 2n ** 256n - 1n),
  )
  .map(word);

/** Data made of such words. */
export const hostileData = fc.array(hostileWord, { maxLength: 40, size: "max" }).map((words) => `0x${words.join("")}`);

/** Well-formed data with a few words overwritten, and perhaps cut short. */
export function damaged(data: string) {
  const words = data.slice(2).match(/.{64}/g) ?? [];
  const changes = fc.array(fc.tuple(fc.nat(Math.max(words.length - 1, 0)), hostileWord), { maxLength: 3 });
  return fc.tuple(changes, fc.constantFrom(0, 0, 0, 1, 32)).map(([changed, lost]) => {
    const digits = Object.assign([...words], Object.fromEntries(changed)).join("");
    return `0x${digits.slice(0, Math.max(digits.length - 2 * lost, 0))}`;
  });
}

/** The bytes of text and data in a decoded value, counting one for each other thing in it. */
export function sizeOf(value): number {
  if (typeof value === "string") return /^0x[\da-f]*$/.test(value) ? value.length / 2 - 1 : value.length;
  if (typeof value !== "object" || value === null) return 1;
  return Object.values(value).reduce<number>((sum, each) => sum + sizeOf(each), 0);
}
