/*
 * What the words of a heading say about its column. A heading can rule a column out as the amount, but never chooses
 * between two that hold numbers: only the user can.
 */

const anyOf = (words: string) => new RegExp(`^(?:${words.trim().split(/\s+/).join("|")})s?$`);

const AMOUNT = anyOf(`amount amt quantity qty value sum total balance allocation pay payment payout salary reward grant
  bonus fee stipend prize wage token nft count share vote betrag montant importe monto cantidad valor`);
/** These go with an amount, and name no asset. */
const PLAIN =
  anyOf(`net gross paid due owed send sent how much many in of to per for the this a and or be new final base
  cost price rate award earned income budget refund funds gift tip bounty drop claim weight power point score stake
  held owned number hours summe anzahl menge lohn gehalt pago somme year month week day q[1-4] \\d+ jan feb mar march
  apr april may jun june jul july aug august sep sept oct nov dec yearly weekly annual daily extra whole round epoch`);
const TIME_UNIT = anyOf("year yr month mo week day hour minute second");
/** A heading made only of these counts something that is never paid. */
const COUNTS_OTHER = anyOf(`id no nr index idx rank row line date time timestamp year month week day hour minute worked
  decimal chain network phone zip percent percentage pct age nonce block start end joined`);
const IDENTIFIER = /(?:^| )(?:id|no|nr|n|#|index)$|. number$/;
const PERCENT = anyOf("% percent percentage pct bps");
/** Some tokens are called ID and INDEX. */
const ENDS_IN_TICKER = /(?:\([A-Z]{2,}\)| in [A-Z]{2,})$/;
const SCHEDULE = /\b(?:vest(?:ing|s|ed)?|cliff|duration|period|term|lock(?:up)?)\b/;

const PAYEE =
  /\b(?:address(?:es)?|addr|wallets?|accounts?|recipients?|receivers?|holders?|payees?|beneficiar(?:y|ies)|destination|to|ens|adresse)\b/;
const NOT_PAYEE = /\b(?:from|sender|payer|delegat\w+|referr\w+|approv\w+)\b/;
const ASSET =
  /^(?:\S+ ){0,2}(?:currency|ccy|asset|symbol|ticker|coin|denomination|token|nft|erc ?\d+|devise|jeton|moneda|moeda|divisa|valuta|w(?:ä|ae)hrung)s?(?: (?:s|erc ?\d+|add?ress?e?|symbol|name|contract|type|code))*$|^paid in$/;
/** A payroll has these too, for other things. */
const MAYBE_ASSET = /^(?:\S+ )?(?:unit|contract|collection)(?: address)?$/;
const NAME =
  /\b(?:name|nametag|username|nickname|handle)$|^(?:who|member|contributor|person|payee|recipient|grantee|holder|discord|user|label)s?$/;
const NOTE = /\b(?:note|memo|description|comment|reason|purpose|remark|detail)s?$|^(?:for|what for|reference)$/;

const WELL_KNOWN = /^(?:w?eth|ether|w?btc|dai|usd[a-z]?|eur[a-z]?|gbp|chf|g?wei|dollars?|euros?|\p{Sc})$/iu;
const SCALE = anyOf(`k m mm b bn thousand million billion 000 cent raw base smallest g?wei millier millone mile tausend
  millionen mio tsd`);
const LONGEST_TICKER = 6;

/** `HolderAddress`, `token_id` and `Amount ($stETH)` as their words, in their own case. */
function wordsOf(heading: string): string[] {
  const spaced = heading
    .slice(0, 200)
    .replace(/(\p{Ll}{2})(\p{Lu}\p{Ll}|ID\b)/gu, "$1 $2")
    .replace(/^(amount|token|total|value)(?=[a-z]{2})(?!es\b)/i, "$1 ");
  return spaced.match(/[\p{L}\p{N}]+(?:\.e\b)?|[#%]|\p{Sc}(?![A-Za-z])/gu) ?? [];
}

const plainOf = (heading: string) => wordsOf(heading).join(" ").toLowerCase();
const lowerWordsOf = (heading: string) => plainOf(heading).split(" ");

export const namesAsset = (heading: string) => ASSET.test(plainOf(heading));
export const mayNameAsset = (heading: string) => MAYBE_ASSET.test(plainOf(heading));
export const rulesOutPayee = (heading: string) =>
  NOT_PAYEE.test(plainOf(heading)) || namesAsset(heading) || mayNameAsset(heading);
export const namesPayee = (heading: string) => PAYEE.test(plainOf(heading)) && !rulesOutPayee(heading);
export const namesNftId = (heading: string) => /^(?:(?:token|nft) )?id$/.test(plainOf(heading));
export const namesName = (heading: string) => NAME.test(plainOf(heading)) && !namesAsset(heading);
export const namesNote = (heading: string) => NOTE.test(plainOf(heading));
export const isWellKnownAsset = (word: string) => WELL_KNOWN.test(word);

/** `5k` and `4 days` are no amounts of an asset called that. */
export const isMeasure = (word: string) =>
  [SCALE, TIME_UNIT].some((kind) => kind.test(word.toLowerCase())) || /^tokens?$/i.test(word);

/** The word by which a heading says that its numbers are not whole tokens, as in `Tokens (millions)`. */
export function scaleIn(heading: string): string | undefined {
  const plain = plainOf(heading);
  return lowerWordsOf(heading).find(
    (word) => SCALE.test(word) && (word !== "base" || /base units?/.test(plain)) && plain !== "b",
  );
}

/** The well-known assets that a title names. */
export const assetsIn = (title: string) => wordsOf(title).filter(isWellKnownAsset);

export function namesAmount(heading: string): boolean {
  const words = lowerWordsOf(heading);
  return (
    words.some((word) => AMOUNT.test(word)) &&
    words.every((it) => AMOUNT.test(it) || PLAIN.test(it) || WELL_KNOWN.test(it))
  );
}

/** The unit of `Vesting (months)`. */
export function timeUnitIn(heading: string): string | undefined {
  return lowerWordsOf(heading).find((word) => TIME_UNIT.test(word));
}

/** `Vesting` alone may head an amount that vests, so it takes a unit of time, here or in the cells, to be a schedule. */
export function namesSchedule(heading: string, which: "vesting" | "cliff"): boolean {
  const plain = plainOf(heading);
  if (/\b(?:start|date|end|begin)s?\b/.test(plain)) return false;
  return which === "cliff" ? /\bcliff\b/.test(plain) : /\bvest/.test(plain) && !/\bcliff\b/.test(plain);
}

/** `Share (%)` holds percentages. `Total incl. 5% bonus` only mentions one. */
function namesPercentage(words: string[]): boolean {
  const at = words.findIndex((word) => PERCENT.test(word));
  const before = words.slice(0, at).filter((word) => word !== "in");
  return at !== -1 && before.length <= 2 && !before.some((word) => /\d/.test(word));
}

/** A lone `Month` may head a date, or what is paid in one. */
export const namesPeriod = (heading: string) => /^(?:year|month|week|day|hour)$/.test(plainOf(heading));

/** Whether the heading says that its numbers are no amounts: they are ids, dates, durations or text. */
export function rulesOutAmount(heading: string): boolean {
  const [plain, words] = [plainOf(heading), lowerWordsOf(heading)];
  if (namesPercentage(words)) return true;
  if (IDENTIFIER.test(plain) && !/^(?:token|nft)s? number$/.test(plain) && !ENDS_IN_TICKER.test(heading)) return true;
  if (words.some((word) => AMOUNT.test(word) || WELL_KNOWN.test(word))) return false;
  if (SCHEDULE.test(plain) && timeUnitIn(heading) && !/\bper\b/.test(plain)) return true;
  return namesNote(heading) || /\b(?:user)?name$/.test(plain) || words.every((word) => COUNTS_OTHER.test(word));
}

/** What a row or a heading calls an asset. One that is not `certain` may be any other word. */
export interface AssetName {
  word: string;
  certain: boolean;
}

/** The words above the amounts that may name their unit. */
export function unitsIn(heading: string): AssetName[] {
  const words = wordsOf(heading).filter((word) => /\p{L}|\p{Sc}/u.test(word));
  const isMixed = /\p{Ll}/u.test(heading);
  const isBracketed = (word: string) => heading.includes(`(${word})`) || heading.endsWith(` in ${word}`);
  return words.flatMap((word) => {
    const lower = word.toLowerCase();
    if (AMOUNT.test(lower) || TIME_UNIT.test(lower) || /^q\d$/.test(lower)) return [];
    const isTicker = /^[a-z\d]{0,4}[A-Z]{2,}(?:\.e)?$/.test(word);
    if (WELL_KNOWN.test(word) || (isTicker && isMixed)) return [{ word, certain: true }];
    if (PLAIN.test(lower) || (word.length > LONGEST_TICKER && !isBracketed(word))) return [];
    return [{ word, certain: isTicker && words.length === 1 }];
  });
}
