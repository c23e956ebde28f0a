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
