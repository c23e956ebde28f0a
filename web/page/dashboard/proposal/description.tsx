import type { ComponentChildren } from "preact";
import { useEffect, useState } from "preact/hooks";
import { tamed } from "../../../../governance/text/cut.ts";
import { ImageChoice } from "../../ui/markdown/image-choice.ts";
import { useRemembered } from "../../ui/visit.ts";
import { Empty, Loading } from "../parts/states.tsx";
import { DATA } from "../site.ts";

/** A proposal's text. The Markdown parser is the largest thing on the page, so it loads after the rest. */
export function Description({ markdown, title }: { markdown: string; title: string }) {
  const [drawn, setDrawn] = useState<ComponentChildren>(<Loading />);
  const [allowed, setAllowed] = useRemembered<string[]>("images", []);
  useEffect(() => {
    const plain = (
      <>
        <p class="muted small">The code that formats this text did not load. Reload the page to try again.</p>
        <div class="original">{tamed(markdown)}</div>
      </>
    );
    import("../../ui/markdown/draw.tsx")
      .then(({ drawMarkdown }) => drawMarkdown(markdown, title) ?? <Empty title="There is no text beyond the title" />)
      .catch(() => plain)
      .then(setDrawn);
  }, [markdown, title]);
  const choice = {
    ipfsGateway: DATA.ipfsGateway ?? null,
    allowed,
    allow: (urls: string[]) => setAllowed([...new Set([...allowed, ...urls])]),
  };
  return <ImageChoice.Provider value={choice}>{drawn}</ImageChoice.Provider>;
}
