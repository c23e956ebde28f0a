import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import type { SigningLink } from "../../../../governance/api/fields.ts";
import { forVisitor } from "../../../../governance/signing/for-visitor.ts";
import { request } from "../../request.ts";
import { apiUrl } from "../site.ts";
import { Failed } from "./states.tsx";

interface Props {
  /** The API's route that makes the link. The form's fields are its body. */
  path: string;
  label: string;
  /** It is one of many, and no page's main step. */
  isMinor?: boolean;
  /** On a phone, its button stays in view. */
  isPinned?: boolean;
  children?: ComponentChildren;
}

/** Asks for a signed link and follows it, to the same page that a link from Discord opens. */
export function ToSigning({ path, label, isMinor, isPinned, children }: Props) {
  const [status, setStatus] = useState<{ busy?: true; problem?: string }>({});

  async function submit(event: SubmitEvent) {
    event.preventDefault();
    if (status.busy) return;
    const fields = Object.fromEntries(new FormData(event.currentTarget as HTMLFormElement));
    setStatus({ busy: true });
    const link = await request<SigningLink>(apiUrl(path), fields);
    setStatus("problem" in link ? link : {});
    if ("url" in link) location.assign(link.url);
  }

  return (
    <form class={isMinor ? "stack-tight" : "stack act"} onSubmit={submit}>
      {children}
      <div class={isPinned ? "stack-tight pinned" : "stack-tight"}>
        {status.problem && <Failed problem={forVisitor(status.problem)} />}
        <button type="submit" class={isMinor ? "button quiet" : "button primary"}>
          {status.busy ? "Checking…" : label}
        </button>
      </div>
    </form>
  );
}
