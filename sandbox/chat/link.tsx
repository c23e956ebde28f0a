import type { ComponentChildren } from "preact";
import { placeInChat } from "../discord-links.ts";
import { useChat } from "./chat.ts";

/**
 * A link that opens in a new tab and shows its destination on hover. One to Discord leads to that place in this chat.
 * Anything but http(s) stays plain text.
 */
export function Link({ to, button, children }: { to?: string; button?: boolean; children: ComponentChildren }) {
  const { move } = useChat();
  if (!to || !/^https?:\/\//i.test(to)) return <>{children}</>;
  const place = placeInChat(to);

  function go(event: Event) {
    event.preventDefault();
    if (place?.channel) move({ channel: place.channel });
    history.replaceState(null, "", place?.path);
  }
  const opening = place ? { href: place.path, onClick: go } : { href: to, target: "_blank", rel: "noreferrer" };
  return (
    <a title={opening.href} class={button ? "button" : undefined} {...opening}>
      {children}
    </a>
  );
}
