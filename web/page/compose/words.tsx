import type { ComponentChildren } from "preact";
import { useEffect, useId, useState } from "preact/hooks";
import type { Composition } from "../../../governance/proposals/composer.ts";
import { MAX_TEXT, MAX_TEXT_FILE_KB, splitTitle } from "../../../governance/proposals/draft.ts";
import { FilePicker } from "./fields.tsx";

const PREVIEW_PAUSE_MS = 200;

/** The text as the dashboard will draw it. The parser is large, so it loads after the rest. */
function Preview({ markdown, title }: { markdown: string; title: string }) {
  const [drawn, setDrawn] = useState<ComponentChildren>(null);
  useEffect(() => {
    const plain = (
      <>
        <p class="muted small">This text cannot be formatted here, so it stands as it was written.</p>
        <div class="original">{markdown}</div>
      </>
    );
    const draw = () =>
      import("../ui/markdown/draw.tsx")
        .then(({ drawMarkdown }) => drawMarkdown(markdown, title))
        .catch(() => plain)
        .then(setDrawn);
    const timer = setTimeout(draw, PREVIEW_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [markdown, title]);
  return <>{drawn ?? <p class="muted">Your text shows here, as voters will see it.</p>}</>;
}

interface Props extends Pick<Composition, "title" | "text"> {
  /** What its actions put below the text. */
  addendum: string;
  onChange(changes: Partial<Composition>): void;
}

/** The title and the text, with a preview beside it, or on a phone behind a switch. */
export function Words({ title, text, addendum, onChange }: Props) {
  const id = useId();
  const [tab, setTab] = useState("Write");
  const [replaced, setReplaced] = useState<Pick<Composition, "title" | "text"> | null>(null);
  const [length, most] = [text.length, MAX_TEXT].map((count) => count.toLocaleString("en-US"));

  function load(_name: string, markdown: string) {
    const read = splitTitle(markdown);
    setReplaced(text ? { title, text } : null);
    onChange({ title: read.title || title, text: read.text });
  }

  function restore() {
    if (replaced) onChange(replaced);
    setReplaced(null);
  }

  return (
    <section class="card stack">
      <div class="field">
        <label for={`${id}-title`}>Title</label>
        <input
          id={`${id}-title`}
          dir="auto"
          value={title}
          onInput={(event) => onChange({ title: event.currentTarget.value })}
        />
      </div>
      <fieldset class="switch" aria-label="View">
        {["Write", "Preview"].map((name) => (
          <button key={name} type="button" aria-pressed={tab === name} onClick={() => setTab(name)}>
            {name}
          </button>
        ))}
      </fieldset>
      <div class="editor" data-tab={tab}>
        <div class="field writing">
          <label for={id}>Text, in Markdown</label>
          <textarea
            id={id}
            dir="auto"
            value={text}
            onInput={(event) => onChange({ text: event.currentTarget.value })}
          />
        </div>
        {/* biome-ignore lint/a11y/noNoninteractiveTabindex: A keyboard can scroll only what it can focus. */}
        <section class="preview" aria-label="Preview" tabIndex={0}>
          <h2 class="quoted">{title || "Untitled"}</h2>
          <Preview title={title} markdown={[text, addendum].filter(Boolean).join("\n\n")} />
        </section>
      </div>
      <div class="across">
        <FilePicker label="Load a Markdown file" accept=".md,.markdown,.txt" mostKb={MAX_TEXT_FILE_KB} onRead={load} />
        {replaced && (
          <button type="button" class="link" onClick={restore}>
            Bring back the earlier text
          </button>
        )}
        <span class={text.length > MAX_TEXT ? "field-error" : "muted small"}>
          {length} of {most} characters
        </span>
      </div>
    </section>
  );
}
