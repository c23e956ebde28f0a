const MAX_LENGTH = 1000;
/** What a sentence leaves around a reference. A minus sign or a leading point would change a number, so they stay. */
const PUNCTUATION = /^[\s<(["'“‘]+|[\s>)\]"'”’.,:;!?]+$/g;
/** No letter at all, or hex with a digit in it. */
const NUMBER = /^\P{L}*$|^(?=.*\d)(?:0x)?[0-9a-f]+$/u;

/** The ways in which a typed or pasted text can name a proposal. Any of them may match. */
export interface ProposalQuery {
  /** What autocomplete and buttons send. */
  key?: string;
  id?: bigint;
  /** An id that is no number. */
  ref?: string;
  /** The first hex digits of a hashed id. */
  prefix?: string;
  /** The start of an id that is an IPFS hash, in lower case. */
  handle?: string;
  /** A link to one of Gavel's own posts. */
  messageId?: string;
  /** A contract that a pasted link names. */
  contract?: string;
  /** The DAO in a link to a dashboard. No other DAO's proposal matches. */
  dao?: string;
  /** Part of a title, for when nothing else matches. Never a number, which a proposer could plant in theirs. */
  title?: string;
}

function fromWord(word: string): ProposalQuery | null {
  if (/^0x[0-9a-f]{1,64}$/.test(word)) {
    return word.length >= 6 ? { id: BigInt(word), prefix: word.slice(2) } : { id: BigInt(word) };
  }
  if (/^qm[0-9a-z]{4,44}$/.test(word)) return { handle: word };
  const query: ProposalQuery = {};
  if (/^\d{1,78}$/.test(word)) query.id = BigInt(word);
  if (/^[0-9a-f]{6,64}$/.test(word)) query.prefix = word;
  if (/^[0-9a-f]{40}$/.test(word)) query.key = word;
  return Object.keys(query).length > 0 ? query : null;
}

function fromLink(link: string): ProposalQuery | null {
  const messageId = /discord(?:app)?\.com\/channels\/\d+\/\d+\/(\d+)/.exec(link)?.[1];
  if (messageId) return { messageId };
  const handle = /\/proposals?\/(qm[0-9a-z]{44})/.exec(link)?.[1];
  if (handle) return { handle };
  const [, chainId, address, id] = /\/daos\/(\d+)(?::|%3a)(0x[0-9a-f]{40})\/proposals\/(\d{1,78})\b/.exec(link) ?? [];
  if (id) return { id: BigInt(id), dao: `${chainId}:${address}` };
  const [, dao, ref] = /\/daos\/([\w.-]+)\/proposals\/([\w-]+)/.exec(link) ?? [];
  if (dao && ref && !dao.startsWith("0x")) return { ref, dao };

  const named = /(?:proposals?|votes?)(?:\/|=|_?id=)(0x[0-9a-f]+|[0-9a-f]+)(?![0-9a-z])/.exec(link)?.[1];
  const last = link.split(/[?#]/)[0]?.split("/").filter(Boolean).at(-1) ?? "";
  const query = fromWord(named ?? last);
  const contract = /0x[0-9a-f]{40}(?![0-9a-f])/.exec(link)?.[0];
  return query && contract ? { ...query, contract } : query;
}

/** Reads `7`, `#7`, `#3fa9c1`, a full decimal or hex id, a link, a suggestion's text, or words. `null` if it is none. */
export function parseProposalQuery(typed: string): ProposalQuery | null {
  if (typed.length > MAX_LENGTH) return null;
  const text = typed.normalize("NFKC").toLowerCase().replace(PUNCTUATION, "");
  if (/^https?:\/\/|^[\w.-]+\/#\//.test(text)) return fromLink(text);
  // Discord sends a suggestion's name, not its value, when a member edits a command after choosing it.
  const word = /^(?:proposal\s*)?#\s*(\S+)/.exec(text)?.[1] ?? text.replace(/^proposal\s*/, "");
  const query = fromWord(word.replace(PUNCTUATION, ""));
  const isWords = !text.startsWith("#") && !NUMBER.test(word);
  return isWords ? { ...query, title: text } : query;
}
