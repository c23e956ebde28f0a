import type { ComposerPageData, LinkError } from "../../server/page-data.ts";
import { Callout } from "../ui/callout.tsx";
import { CopyField } from "../ui/copy-field.tsx";
import { mount, Shell } from "../ui/shell.tsx";
import { keptFor } from "./kept.ts";
import "../ui/markdown/prose.css";
import "./compose.css";
import { Composer } from "./composer.tsx";

const data: ComposerPageData = JSON.parse(document.getElementById("data")?.textContent ?? "");

/** A link that cannot be opened. What was typed on it and never reached Gavel is still on this device. */
function Closed({ error }: LinkError) {
  const kept = keptFor((record) => record.path === location.pathname);
  return (
    <section class="card stack alone">
      <h1>This link did not open</h1>
      <Callout tone="warning">
        <p class="quoted">{error.message}</p>
      </Callout>
      {kept && (
        <>
          <p>Your last changes are on this device. They come back when you open a new link in this browser.</p>
          <CopyField label="Your text" value={`# ${kept.composition.title}\n\n${kept.composition.text}`} maxRows={12} />
        </>
      )}
    </section>
  );
}

mount(<Shell>{"error" in data ? <Closed {...data} /> : <Composer view={data.view} />}</Shell>);
