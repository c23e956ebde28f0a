import type { ComponentChild } from "preact";
import { type Chat, useChat } from "./chat.ts";
import { inline } from "./inline-markdown.tsx";

/** Splitting on this leaves running text at even places and blocks at odd ones. */
const BLOCK = /((?<!\\)```[\s\S]+?```|^>>> [\s\S]*|^> .*(?:\n> .*)*|^(?:#{1,3}|-#| *[-*]) .+)\n?/m;

/** Text in Discord's Markdown. */
export function Markdown({ text }: { text?: string }) {
  const chat = useChat();
  return text ? <div class="markdown">{blocks(text, chat)}</div> : null;
}

function blocks(text: string, chat: Chat): ComponentChild[] {
  return text.split(BLOCK).map((part, index) => (index % 2 ? block(part, chat) : inline(part, chat)));
}

function block(text: string, chat: Chat): ComponentChild {
  if (text.startsWith("```")) return <pre>{text.slice(3, -3).replace(/^\w*\n/, "")}</pre>;
  if (text.startsWith(">>> ")) return <blockquote>{blocks(text.slice(4), chat)}</blockquote>;
  if (text.startsWith("> ")) return <blockquote>{blocks(text.replace(/^> /gm, ""), chat)}</blockquote>;
  const [, marker = "", rest] = /^ *(\S+) (.*)/.exec(text) ?? [];
  if (marker === "-#") return <small>{inline(rest, chat)}</small>;
  return <div class={marker.startsWith("#") ? "heading" : "item"}>{inline(rest, chat)}</div>;
}
