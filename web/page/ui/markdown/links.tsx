import type { ComponentChildren } from "preact";
import { Icon } from "../icon.tsx";

const INLINE_IMAGE = /^data:image\/(?:png|jpeg|gif|webp);base64,/i;
const AWAY = { target: "_blank", rel: "noreferrer nofollow ugc" };

/** Where a web address really leads. `null` for any other kind, which is never made a link. */
function webAddress(text: string): URL | null {
  try {
    const url = new URL(text);
    return /^https?:$/.test(url.protocol) ? url : null;
  } catch {
    return null;
  }
}

/** A proposer's link. Its host stands beside its words, so that it cannot pass for one of Gavel's. */
export function Link({ to, words, children }: { to: string; words: string; children: ComponentChildren }) {
  const url = webAddress(to);
  const plain = to === "" || to.startsWith("#") || [words, `mailto:${words}`].includes(to);
  const evident = url ? `${words}/`.startsWith(`${url.origin}/`) : plain;
  return (
    <>
      {url ? (
        <a href={url.href} {...AWAY}>
          <bdi>{words.trim() ? children : "Link"}</bdi>
        </a>
      ) : (
        children
      )}
      {!evident && <bdi class="destination"> ({url?.host ?? to})</bdi>}
    </>
  );
}

/** An image on another site would tell that site who is reading, so it opens only when asked for. */
export function Image({ from, alt, inLink }: { from: string; alt: string; inLink: boolean }) {
  if (INLINE_IMAGE.test(from)) return <img src={from} alt={alt} />;
  const url = inLink ? null : webAddress(from);
  const Box = url ? "a" : "span";
  return (
    <Box class="remote-image" {...(url && { href: url.href, ...AWAY })}>
      <Icon name="image" />
      <span>
        <bdi>{alt || "Image"}</bdi>
        {url && <span class="destination"> · open it from {url.host}</span>}
      </span>
    </Box>
  );
}
