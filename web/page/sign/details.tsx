import { useEffect, useState } from "preact/hooks";
import type { SigningView } from "../../../governance/signing/signing.ts";
import { Doing } from "../ui/actions.tsx";
import { Callout } from "../ui/callout.tsx";
import { FactRow } from "../ui/fact-row.tsx";
import { Icon } from "../ui/icon.tsx";
import { Original } from "../ui/original.tsx";
import { relative } from "../ui/time.tsx";

/** What the link is for, in words. */
export function Details({ view }: { view: SigningView }) {
  return (
    <section class="card stack">
      <div class="stack-tight">
        <h1>{view.heading}</h1>
        {view.subject && <p class="subject quoted">{view.subject}</p>}
      </div>
      {view.audience && (
        <div class="identity">
          <Icon name="person" />
          <p class="small">
            <span class="muted">For the Discord account </span>
            <b class="quoted">{view.audience.member}</b>
            <span class="muted"> in </span>
            <b class="quoted">{view.audience.server}</b>
          </p>
        </div>
      )}
      {view.caution && !view.outcome && (
        <Callout tone="warning" title="Before you sign">
          <p class="quoted">{view.caution}</p>
        </Callout>
      )}
      {view.actions.length > 0 && (
        <div class="stack-tight">
          <h2>What the proposal does</h2>
          <Doing {...view} />
        </div>
      )}
      <dl class="facts">
        {view.facts.map((fact, index) => (
          <FactRow key={index} fact={fact} />
        ))}
        <Expiry at={view.expiresAt} />
      </dl>
      {view.description && <Original text={view.description} label="The proposal's text, as written" />}
    </section>
  );
}

function Expiry({ at }: { at: number }) {
  const [now, setNow] = useState(Date.now() / 1000);
  useEffect(() => {
    const timer = setInterval(() => setNow(Date.now() / 1000), 10_000);
    return () => clearInterval(timer);
  }, []);
  return <FactRow fact={{ label: at > now ? "Link expires" : "Link expired", text: relative(at, now) }} />;
}
