import type { Fact } from "../../../governance/signing/signing.ts";
import { Time } from "./time.tsx";

/** One fact, in a `dl.facts`. */
export function FactRow({ fact }: { fact: Fact }) {
  return (
    <div>
      <dt>{fact.label}</dt>
      {"text" in fact && <dd class="quoted">{fact.text}</dd>}
      {"address" in fact && <dd class="mono">{fact.address}</dd>}
      {"unixTime" in fact && (
        <dd>
          <Time unixTime={fact.unixTime} />
        </dd>
      )}
    </div>
  );
}
