import type { ComponentChildren } from "preact";
import { Icon } from "./icon.tsx";

interface Props {
  tone: "info" | "waiting" | "success" | "warning" | "danger";
  title?: string;
  children: ComponentChildren;
}

/** A message that stands out from its page. */
export function Callout({ tone, title, children }: Props) {
  return (
    <div class={`callout tone-${tone}`}>
      <Icon name={tone} />
      <div>
        {title && <p class="callout-title">{title}</p>}
        {children}
      </div>
    </div>
  );
}
