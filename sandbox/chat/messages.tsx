import { useLayoutEffect, useRef } from "preact/hooks";
import type { Message } from "../discord/driver/message.ts";
import { Avatar } from "./avatar.tsx";
import { useChat } from "./chat.ts";
import { Controls } from "./controls.tsx";
import { EmbedCard } from "./embed-card.tsx";
import { inline } from "./inline-markdown.tsx";
import { Link } from "./link.tsx";
import { Markdown } from "./markdown.tsx";
import { Roles } from "./sidebar.tsx";

/** The open channel's messages. It scrolls down to a reply that is meant for this member. */
export function Messages() {
  const { messages, channel, member } = useChat().view;
  const list = useRef<HTMLDivElement>(null);
  const ownLatest = messages.findLast((it) => it.invokedBy?.name === member.name || it.author.id === member.id);
  // The list is a reversed column, whose scroll position counts from the bottom.
  useLayoutEffect(() => {
    list.current?.scrollTo({ top: 0 });
  }, [ownLatest?.id]);
  useLayoutEffect(() => {
    document.getElementById(location.hash.slice(1))?.scrollIntoView();
  }, [location.hash]);

  const hint = channel.kind === "forum" ? "This forum's posts are listed under its name." : "Nothing here yet.";
  return (
    <div class="messages" role="log" ref={list}>
      <div>
        {messages.length === 0 && <p class="empty">{hint}</p>}
        {messages.map((message) => (
          <MessageItem key={message.id} message={message} />
        ))}
      </div>
    </div>
  );
}

function MessageItem({ message }: { message: Message }) {
  const { view, move } = useChat();
  const { id, author, embeds, attachments, components, ephemeral } = message;
  const thread = view.channels.find((it) => it.id === id && it.id !== view.channel.id);
  const inEmbed = (url: string) => embeds.some(({ image, thumbnail }) => [image?.url, thumbnail?.url].includes(url));
  return (
    <article id={id} class={ephemeral ? "private" : undefined}>
      <Context message={message} />
      <Avatar name={author.name} bot={author.bot} />
      <div class="body">
        <header>
          <strong>{author.name}</strong>
          {author.bot && <span class="tag">bot</span>}
          <Roles names={view.members.find((it) => it.id === author.id)?.roles} />
          {message.edits > 0 && <small>edited</small>}
          {ephemeral && <small class="notice">Only you can see this</small>}
        </header>
        {message.loading && <small>Thinking…</small>}
        <Markdown text={message.content} />
        {embeds.map((embed, place) => (
          <EmbedCard key={place} embed={embed} />
        ))}
        {attachments
          .filter(({ url }) => !inEmbed(url))
          .map(({ url, filename, content_type }) => (
            <Link key={url} to={url}>
              {content_type.startsWith("image/") ? <img src={url} alt={filename} /> : filename}
            </Link>
          ))}
        {components.map((row, place) => (
          <Controls key={place} message={id} row={row} />
        ))}
        {thread && (
          <button type="button" class="thread-link" onClick={() => move({ channel: thread.id })}>
            Open the thread{thread.messageCount > 0 && ` (${thread.messageCount})`}
          </button>
        )}
      </div>
    </article>
  );
}

/** The line above a message that says which command or message it answers. */
function Context({ message: { invokedBy, replyTo } }: { message: Message }) {
  const chat = useChat();
  if (invokedBy?.command) return <p class="context">{`${invokedBy.name} used /${invokedBy.command}`}</p>;
  if (!replyTo) return null;
  const original = chat.view.messages.find(({ id }) => id === replyTo);
  if (!original) return <p class="context">The original message is gone</p>;
  return (
    <a class="context" href={`#${replyTo}`}>
      {inline(original.embeds[0]?.title ?? original.text.split("\n")[0], chat)}
    </a>
  );
}
