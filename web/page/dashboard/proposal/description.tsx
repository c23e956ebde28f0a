import type { ComponentChildren } from "preact";
import { useEffect, useState } from "preact/hooks";
import { Empty, Loading } from "../parts/states.tsx";

/** A proposal's text. The Markdown parser is the largest thing on the page, so it loads after the rest. */
export function Description({ markdown, title }: { markdown: string; title: string }) {
  const [drawn, setDrawn] = useState<ComponentChildren>(<Loading />);
  useEffect(() => {
    import("./markdown/draw.tsx")
      .then(({ drawMarkdown }) => drawMarkdown(markdown, title) ?? <Empty title="There is no text beyond the title" />)
      .catch(() => <div class="prose quoted">{markdown}</div>)
      .then(setDrawn);
  }, [markdown, title]);
  return <>{drawn}</>;
}
