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
