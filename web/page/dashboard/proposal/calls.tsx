import { Actions, Verdict } from "../../ui/actions.tsx";
import { Card } from "../parts/card.tsx";
import type { View } from "./view.ts";

/** What the calldata does, whatever the description says. */
export function Calls({ proposal: { actions, simulation } }: View) {
  const summaries = actions.map(
    ({ summary, target }) => summary ?? { text: "Call a contract", decoded: false, warnings: [], addresses: [target] },
  );
  return (
    <Card title="What it does" aside={<span class="muted small">From the proposal itself, not its description</span>}>
      <Actions actions={summaries} />
      {simulation && actions.length > 0 && <Verdict simulation={simulation} />}
      <details hidden={actions.some(({ unreadable }) => unreadable)}>
        <summary>The raw calls</summary>
        {actions.map(({ target, value, signature, calldata }, index) => (
          <dl key={index} class="raw mono">
            {Object.entries({ target, value, signature, calldata })
              .filter(([, text]) => text !== "")
              .map(([name, text]) => (
                <div key={name}>
                  <dt class="muted">{name}</dt>
                  <dd class="quoted">{text}</dd>
                </div>
              ))}
          </dl>
        ))}
      </details>
    </Card>
  );
}
