const graphemes = new Intl.Segmenter("en", { granularity: "grapheme" });

/** At most `max` UTF-16 units, as Discord counts. A shortened text ends in an ellipsis, and no character is split. */
export function cut(text: string, max: number): string {
  if (text.length <= max) return text;
  if (max < 1) return "";
  const end = graphemes.segment(text.slice(0, max + 1)).containing(max - 1)?.index ?? 0;
  return `${text.slice(0, end).trimEnd()}…`;
}

/** Like `cut`, but between two words, unless that would lose over half of the room. */
export function cutAtWord(text: string, max: number): string {
  if (text.length <= max) return text;
  const space = text.lastIndexOf(" ", max - 1);
  return space < max / 2 ? cut(text, max) : `${text.slice(0, space).replace(/[ ,;:.(•–—-]+$/, "")}…`;
}

// The joiners U+200C and U+200D stay: emoji and several scripts need them.
const INVISIBLE = /[\p{Cc}\p{Bidi_Control}\u00ad\u115f\u1160\u180e\u200b\u2060-\u206f\u3164\ufeff\uffa0]/gu;
const PILED_MARKS = /(\p{M}{6})\p{M}+/gu;

/** Hostile text on one line, without the characters that hide, reorder or overprint what is around them. */
export function oneLine(text: string): string {
  return text
    .toWellFormed()
    .replace(/[\t-\r\u0085]/g, " ")
    .replace(INVISIBLE, "")
    .replace(PILED_MARKS, "$1")
    .replace(/[\s\u2800]+/g, " ")
    .trim();
}

const TURNING = /[\u202a-\u202e\u2066-\u2069]/g;
/** No script needs more on one letter, and a character with no width does not start a new pile. */
const TOWERING = /((?:\p{M}\p{Cf}*){4})[\p{M}\p{Cf}]+/gu;

/** Hostile text with its lines and spaces, but without what would turn its neighbours around or overprint them. */
export const tamed = (text: string) => text.replace(TURNING, "").replace(TOWERING, "$1");

/** A name as it is compared with what someone typed: case, spacing and the width of letters make no difference. */
export const comparable = (text: string) => text.normalize("NFKC").trim().toLowerCase().replace(/\s+/g, " ");
