import { cut, oneLine } from "./cut.ts";

const ZERO_WIDTH_SPACE = "\u200b";

/** As Discord reads a link: up to a space or `<`, with backslashes taken as part of it. */
const BARE_URL = /(https?:\/\/[^\s<]+[^\s<.,:;"')\]])([.,:;"')\]]*)/;
const MARKUP = /[\\*_~|`[\]]|:(?=[a-z+-][\w+-]*:)/i;
const TAG_OR_PING = /<(?! )|@(?=everyone|here)/i;
/** `[EP 6.27]`, which is no link as long as no parenthesis follows. */
const PLAIN_BRACKETS = /\[[\p{L}\p{N} .,#-]*\](?! ?\()/u;
const TOKEN = new RegExp(
  `${BARE_URL.source}|(${PLAIN_BRACKETS.source})|(${TAG_OR_PING.source})|${MARKUP.source}`,
  "giu",
);
/** A word that Discord, or a reader, might take for a link, less the mark that ends its clause. */
const LINK_LIKE = /(?<!\S)(\S*(?::\/\/|\.\p{L})\S*?)(?=[.,:;]?(?!\S))/u;

/**
 * Hostile plain text as Discord Markdown that shows it literally, on one line, and pings nobody.
 * The result, with its escapes, is at most `max` UTF-16 units.
 */
export function defuse(text: string, max: number): string {
  return fit(text, max, escapeLine);
}

/**
 * Like `defuse`, but nothing in it can be clicked or unfurled. It is for outsiders' text in Gavel's own sentences,
 * where a link would pass for Gavel's.
 */
export function unlinked(text: string, max: number): string {
  return fit(text, max, (line) =>
    line
      .split(LINK_LIKE)
      .map((part, at) => (at % 2 === 1 ? codeSpan(part) : escapeLine(part)))
      .join(""),
  );
}

/** Nothing in a span is a link, as long as the text can close neither the span nor any bold type around it. */
function codeSpan(word: string): string {
  const inert = word.replaceAll("`", "'").replaceAll("*", "∗").replaceAll("](", `]${ZERO_WIDTH_SPACE}(`);
  return `\`${inert.replace(new RegExp(TAG_OR_PING, "gi"), `$&${ZERO_WIDTH_SPACE}`)}\``;
}

function fit(text: string, max: number, draw: (line: string) => string): string {
  const line = cut(oneLine(text), max);
  const whole = draw(line);
  if (whole.length <= max) return whole;

  // Cutting before escaping means that no escape is ever split.
  let fits = 0;
  let tooLong = line.length;
  while (tooLong - fits > 1) {
    const length = (fits + tooLong) >> 1;
    if (draw(cut(line, length)).length <= max) fits = length;
    else tooLong = length;
  }
  return draw(cut(line, fits));
}

function escapeLine(line: string): string {
  return line
    .replace(TOKEN, (token, url?: string, punctuation?: string, brackets?: string, opener?: string) => {
      if (url) return encodeMarkup(url) + punctuation;
      if (brackets) return brackets;
      // A backslash would change how a mention is drawn, but not whether it pings.
      if (opener) return opener + ZERO_WIDTH_SPACE;
      return `\\${token}`;
    })
    .replace(/^(?:>|-#|(?:#+|[-+])(?= |$))/, "\\$&")
    .replace(/^(\d+)([.)])(?= |$)/, "$1\\$2");
}

/** Percent-encoding is the one escape that leaves a URL leading to the same place. */
function encodeMarkup(url: string): string {
  return url.replace(/[\\*|`[\]]|@(?=everyone|here)/gi, (sign) => `%${sign.charCodeAt(0).toString(16).toUpperCase()}`);
}
