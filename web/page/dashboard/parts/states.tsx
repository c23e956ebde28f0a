import type { ComponentChildren } from "preact";
import type { FreshnessReply } from "../../../../governance/api/figures.ts";
import type { ErrorBody } from "../../../server/page-data.ts";
import { Callout } from "../../ui/callout.tsx";
import type { Asked } from "../live/use-api.ts";
import { DATA, pageUrl } from "../site.ts";

export function Loading() {
  return (
    <div class="skeleton" role="status">
      <span class="visually-hidden">Loading…</span>
      <i />
      <i />
      <i />
    </div>
  );
}

export function Empty({ title, children }: { title: string; children?: ComponentChildren }) {
  return (
    <div class="empty">
      <p>{title}</p>
      {children && <p class="muted small">{children}</p>}
    </div>
  );
}

export function Failed({ problem, retry }: { problem: string; retry?: () => void }) {
  return (
    <div role="alert">
      <Callout tone="danger">
        <p class="quoted">{problem}</p>
        {retry && (
          <button type="button" class="link" onClick={retry}>
            Try again
          </button>
        )}
      </Callout>
    </div>
  );
}

/** Draws an answer once it has come, and until then why it has not. */
export function Answer<Reply>({ to, children }: { to: Asked<Reply>; children(reply: Reply): ComponentChildren }) {
  if (to.reply) return <>{children(to.reply)}</>;
  return to.problem ? <Failed problem={to.problem} retry={to.retry} /> : <Loading />;
}

/** Figures that are read from the chain on demand, with what they lack above them. */
export function Reading({ of, children }: { of: FreshnessReply; children: ComponentChildren }) {
  const { asOf, loading, missing } = of;
  const notes = loading && !asOf ? ["Reading the chain for the first time. This page fills in by itself."] : missing;
  return (
    <>
      {notes.length > 0 && (
        <Callout tone={loading ? "waiting" : "info"}>
          {notes.map((note) => (
            <p key={note}>{note}</p>
          ))}
        </Callout>
      )}
      {children}
    </>
  );
}

export function ErrorPage({ error }: ErrorBody) {
  const lasting = error.code === "not_found" || error.code === "refused";
  return (
    <section class="card stack alone">
      <h1>{lasting ? "Nothing was found here" : "This page did not open"}</h1>
      <p class="muted quoted">{error.message}</p>
      {!DATA.isOff && (
        <a class="button primary" href={lasting ? pageUrl("/") : location.href}>
          {lasting ? "See all DAOs" : "Try again"}
        </a>
      )}
    </section>
  );
}
