import type { DraftKind } from "./draft.ts";
import { BALLOT_NAMES, MAX_FILE_KB, MEMBER_ACTIONS, SETTING_NAMES } from "./draft.ts";

/** One thing to type, as an option of the command and again as a field of the form that edits it. */
export interface Field {
  name: string;
  /** In a form. Options go by their names, which refusals quote. */
  label?: string;
  description: string;
  maxLength: number;
  required?: boolean;
  /** Labels by value. */
  choices?: Record<string, string>;
}

interface Kind {
  description: string;
  /** Those most often corrected come first: a form has room for three beside the title and the text. */
  fields: Field[];
  file?: string;
  /** Whether the options are enough, where none can be required of the command because a file may stand for them. */
  isComplete?(options: Record<string, string>): boolean;
}

export const LINE = 200;
export const PARAGRAPH = 4000;

const field = (name: string, description: string, more: Partial<Field> = {}): Field => ({
  name,
  description,
  maxLength: LINE,
  ...more,
});
const required = true;
const quorum = field("quorum", "A higher quorum for this proposal alone, such as 60%");

const note = field("note", "What the payment is for. It is public, and goes in the ledger");

export const KINDS: Record<DraftKind, Kind> = {
  signal: { description: "Put a question to a vote, with no action on the chain", fields: [quorum] },
  snapshot: {
    description: "Put a question to a free vote on Snapshot, with any choices",
    fields: [
      field("choices", "With semicolons between them. Leave out for For, Against and Abstain", {
        maxLength: PARAGRAPH,
      }),
      field("type", "How it is voted on. Leave out for one choice each", { choices: BALLOT_NAMES }),
      field("duration", "Such as 5 days. Leave out for the space's own, or else 3 days"),
      field("discussion", "A link to its forum thread"),
    ],
  },
  transfer: {
    description: "Propose to send ETH, a token or an NFT from the treasury",
    fields: [
      field("to", "The address or ENS name to pay"),
      field("amount", "How much, such as 1500 or 0.25"),
      field("token", "A token's symbol or address, or an NFT collection's address. Leave out for ETH"),
      field("nft_id", "The number of the NFT to send"),
      note,
      quorum,
    ],
    file: `To pay many at once: a CSV of addresses, amounts and assets, up to ${MAX_FILE_KB} KB`,
    isComplete: ({ to, amount, token, nft_id }) => Boolean(to && (nft_id ? token : amount)),
  },
  grant: {
    description: "Propose a grant of ETH or a token that vests over time",
    fields: [
      field("to", "The payee's address or ENS name"),
      field("amount", "How much in all, such as 12000"),
      field("duration", "How long it vests, such as 12 months"),
      field("token", "A token's symbol or address. Leave out for ETH"),
      field("cliff", "How long until anything can be claimed, such as 3 months"),
      field("start", "A date, such as 2027-03-01. Leave out to start when it is executed"),
      note,
      quorum,
    ],
    isComplete: ({ to, amount, duration }) => Boolean(to && amount && duration),
  },
  "buy-nft": {
    description: "Propose that the treasury buys a listed NFT",
    file: "To buy on Seaport: the seller's signed order, as a JSON file",
    isComplete: ({ nft, id }) => Boolean(nft && id),
    fields: [
      field("nft", "The collection's address"),
      field("id", "The NFT's number"),
      field("max_price", "The most to pay. Leave out for today's price"),
      field("market", "The market's address. Leave out for the Gavel market that lists it, or for Seaport's"),
      quorum,
    ],
  },
  setting: {
    description: "Propose to change one of the DAO's rules or prices",
    fields: [
      field("name", "Which setting", { required, choices: SETTING_NAMES }),
      field("value", "Such as 3 days, 10%, 0.05 ETH, or for the sale: closed, presale or public", { required }),
      quorum,
    ],
  },
  member: {
    description: "Propose to add, remove, block or unblock members",
    fields: [
      field("action", "What to do", { required, choices: MEMBER_ACTIONS }),
      field("accounts", "Addresses or ENS names, with spaces between them", { required, maxLength: PARAGRAPH }),
      quorum,
    ],
  },
  call: {
    description: "Propose that the treasury calls any contract",
    fields: [
      field("target", "The contract's address, or governor, treasury or token"),
      field("function", "Its signature, such as upgradeTo(address), or calldata", { maxLength: PARAGRAPH }),
      field("args", "With commas between them, and lists in [ ]. Numbers are in base units", { maxLength: PARAGRAPH }),
      field("value", "ETH to send with the call"),
      quorum,
    ],
    file: `For a batch: a Safe Transaction Builder JSON file, up to ${MAX_FILE_KB} KB`,
    isComplete: (options) => Boolean(options.target && options.function),
  },
  mixed: { description: "Write on the web: a long text, and any mix of actions", fields: [quorum] },
};
