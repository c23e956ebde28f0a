import type { ComponentChildren } from "preact";
import { Icon } from "./icon.tsx";

/** A link to another site, in a new tab. Anything but a web address is left out. */
export function ExternalLink({ href, children }: { href: string; children: ComponentChildren }) {
  if (!/^https?:\/\//.test(href)) return null;
  return (
    <a class="link" href={href} target="_blank" rel="noreferrer">
      {children}
      <Icon name="external" />
    </a>
  );
}
