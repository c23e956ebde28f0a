import type { ComponentChildren } from "preact";
import type { WayBack } from "../../../governance/signing/signing.ts";
import { Callout } from "../ui/callout.tsx";
import { CopyField } from "../ui/copy-field.tsx";
import { ExternalLink } from "../ui/external-link.tsx";
import { Icon } from "../ui/icon.tsx";
import type { Notice } from "./stage.ts";

interface PrimaryProps {
  /** Without it, the button shows that something is under way. */
  onSubmit?: () => unknown;
  fields?: ComponentChildren;
  children: ComponentChildren;
}

/** A form that ends in the page's one primary button. */
export function Primary({ onSubmit, fields, children }: PrimaryProps) {
  function submit(event: Event) {
    event.preventDefault();
    onSubmit?.();
  }
  return (
    <form class="stack" onSubmit={submit}>
      {fields}
      <button type="submit" class="button primary" disabled={!onSubmit}>
        {!onSubmit && <Icon name="waiting" />}
        {children}
      </button>
    </form>
  );
}

/** A quieter way on than the primary button. */
export function Secondary({ onClick, children }: { onClick: () => unknown; children: ComponentChildren }) {
  return (
    <button type="button" class="link" onClick={onClick}>
      {children}
    </button>
  );
}

/** The flow's latest news, which screen readers announce. */
export function Status({ notice }: { notice: Notice | undefined }) {
  return (
    <div role="status">
      {notice && (
        <Callout tone={notice.tone} title={notice.title}>
          <p class="quoted">{notice.text}</p>
          {notice.explorerUrl && <ExternalLink href={notice.explorerUrl}>View the transaction</ExternalLink>}
          {notice.receipt && <CopyField label="Receipt" value={notice.receipt} />}
        </Callout>
      )}
    </div>
  );
}

/** Where to go from a link that has come to its end. `children` are further ways on. */
export function WaysBack({
  ways: [first, ...rest] = [],
  children,
}: {
  ways?: WayBack[];
  children?: ComponentChildren;
}) {
  // Inside Safe the page is a frame, which neither Discord nor the dashboard may be drawn in.
  const link = { target: window.parent === window ? undefined : "_blank", rel: "noreferrer" };
  return (
    <>
      {first ? (
        <a class="button primary" href={first.url} {...link}>
          {first.label}
        </a>
      ) : (
        <p class="muted small">You can close this page.</p>
      )}
      <div class="alternatives">
        {rest.map(({ label, url }) => (
          <a key={url} class="link" href={url} {...link}>
            {label}
          </a>
        ))}
        {children}
      </div>
    </>
  );
}
