import type { ComponentChild } from "preact";
import type { Chat } from "./chat.ts";
import { Link } from "./link.tsx";
import { formatTime, relativeTime } from "./time.ts";

type Rule = [pattern: RegExp, draw: (groups: string[], chat: Chat) => ComponentChild];

const nameIn = (list: { id: string; name: string }[], id?: string) =>
  list.find((it) => it.id === id)?.name ?? "unknown";
const mention = (text: string) => <span class="mention">{text}</span>;
const shortcut = (text: string, onClick: () => void) => (
  <button type="button" class="mention" onClick={onClick}>
    {text}
  </button>
);

/** At each position the first rule that matches wins. */
const RULES: Rule[] = [
  [/\\([^\p{L}\p{N}\s])/uy, ([escaped]) => escaped],
  [/(``?)(?!`)(.+?)\1(?!`)/sy, ([, code]) => <code>{code}</code>],
  [
    /\[((?:\\.|[^\\[\]])+)\]\(<?(https?:\/\/[^\s<>)]+)>?\)/y,
    ([label, url], chat) => <Link to={url}>{inline(label, chat)}</Link>,
  ],
  [/<(https?:\/\/[^\s>]+)>/y, ([url]) => <Link to={url}>{url}</Link>],
  [/(https?:\/\/[^\s<]*[^\s<.,:;"')\]])/y, ([url]) => <Link to={url}>{url}</Link>],
  [/<@!?(\d+)>/y, ([id], { view }) => mention(`@${nameIn(view.members, id)}`)],
  [/<@&(\d+)>/y, ([id], { view }) => mention(`@${nameIn(view.roles, id).replace(/^@/, "")}`)],
  [/(@everyone|@here)/y, ([word = ""]) => mention(word)],
  [/<#(\d+)>/y, ([channel], { view, move }) => shortcut(`#${nameIn(view.channels, channel)}`, () => move({ channel }))],
  [/<\/([-\w ]+):\d+>/y, ([name], { compose }) => shortcut(`/${name}`, () => compose(name))],
  [
    /<t:(-?\d{1,12})(?::([tTdDfFsSR]))?>/y,
    ([at, style], { view }) => (
      <time title={formatTime(Number(at), "F")}>
        {style === "R" ? relativeTime(Number(at), view.now) : formatTime(Number(at), style)}
      </time>
    ),
  ],
  [/\*\*((?:\\.|[^\\])+?)\*\*(?!\*)/sy, ([text], chat) => <strong>{inline(text, chat)}</strong>],
  [/__((?:\\.|[^\\])+?)__(?!_)/sy, ([text], chat) => <u>{inline(text, chat)}</u>],
  [/\*(?=\S)((?:\\.|[^\\*])+?)\*/sy, ([text], chat) => <em>{inline(text, chat)}</em>],
  [/\b_((?:\\.|[^\\_])+?)_\b/sy, ([text], chat) => <em>{inline(text, chat)}</em>],
  [/~~((?:\\.|[^\\])+?)~~/sy, ([text], chat) => <s>{inline(text, chat)}</s>],
  [/\|\|((?:\\.|[^\\])+?)\|\|/sy, ([text], chat) => <span class="spoiler">{inline(text, chat)}</span>],
];

/** Discord's inline Markdown as elements. No text is ever read as HTML. */
export function inline(source: string | undefined, chat: Chat): ComponentChild[] {
  const text = source ?? "";
  const parts: ComponentChild[] = [];
  let plainFrom = 0;
  for (let at = 0; at < text.length; ) {
    const found = matchAt(text, at);
    if (!found) {
      at++;
      continue;
    }
    parts.push(text.slice(plainFrom, at), found.draw(found.match.slice(1), chat));
    at += found.match[0].length;
    plainFrom = at;
  }
  return [...parts, text.slice(plainFrom)];
}

function matchAt(text: string, at: number) {
  // With the u flag, a pattern that starts inside a surrogate pair would step back to its first half.
  for (const [pattern, draw] of RULES) {
    pattern.lastIndex = at;
    const match = pattern.exec(text);
    if (match?.index === at) return { match, draw };
  }
  return undefined;
}
