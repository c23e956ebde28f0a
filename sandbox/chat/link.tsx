import type { ComponentChildren } from "preact";

/** A link that opens in a new tab and shows its destination on hover. Anything but http(s) stays plain text. */
export function Link({ to, button, children }: { to?: string; button?: boolean; children: ComponentChildren }) {
  if (!to || !/^https?:\/\//i.test(to)) return <>{children}</>;
  return (
    <a href={to} title={to} class={button ? "button" : undefined} target="_blank" rel="noreferrer">
      {children}
    </a>
  );
}
