import type { Embed } from "../discord/schemas/message.ts";
import { useChat } from "./chat.ts";
import { inline } from "./inline-markdown.tsx";
import { Link } from "./link.tsx";
import { Markdown } from "./markdown.tsx";
import { formatTime } from "./time.ts";

/** An embed. As on Discord, its author and footer are plain text. */
export function EmbedCard({ embed }: { embed: Embed }) {
  const chat = useChat();
  const { author, title, url, description, fields = [], image, thumbnail, footer, timestamp, color } = embed;
  const foot = [footer?.text, timestamp && formatTime(Date.parse(timestamp) / 1000)].filter(Boolean).join(" · ");
  return (
    <section class="embed" style={{ borderLeftColor: color ? `#${color.toString(16).padStart(6, "0")}` : undefined }}>
      {thumbnail && <img class="thumbnail" src={thumbnail.url} alt="" />}
      {author && (
        <p class="author">
          <Link to={author.url}>{author.name}</Link>
        </p>
      )}
      {title && (
        <h3>
          <Link to={url}>{inline(title, chat)}</Link>
        </h3>
      )}
      <Markdown text={description} />
      {fields.length > 0 && (
        <dl>
          {fields.map((field) => (
            <div key={field} class={field.inline ? "inline" : undefined}>
              <dt>{inline(field.name, chat)}</dt>
              <dd>
                <Markdown text={field.value} />
              </dd>
            </div>
          ))}
        </dl>
      )}
      {image && <img src={image.url} alt="" />}
      {foot && <small>{foot}</small>}
    </section>
  );
}
