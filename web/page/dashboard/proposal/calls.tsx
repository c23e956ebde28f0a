import { checksummed } from "../../../../governance/hex.ts";
import { hasModule, MODULE_ACTIONS } from "../../../../governance/proposals/proposal.ts";
import { Doing } from "../../ui/actions.tsx";
import { Callout } from "../../ui/callout.tsx";
import { Card } from "../parts/card.tsx";
import type { View } from "../site.ts";

/** What the proposal does, whatever the description says. */
export function Calls({ dao, proposal }: View) {
  const { actions, simulation, effects } = proposal;
  if (!dao.address) return null;
  if (hasModule(proposal)) {
    return (
      <Card title="What it does">
        <Callout tone="warning">
          <p>{MODULE_ACTIONS}</p>
        </Callout>
      </Card>
    );
  }
  const summaries = actions.map(
    ({ summary, target }) => summary ?? { text: "Call a contract", decoded: false, warnings: [], addresses: [target] },
  );
  return (
    <Card title="What it does" aside={<span class="muted small">From the proposal itself, not its description</span>}>
      {proposal.actionNotes.map((note) => (
        <Callout key={note} tone="info">
          <p>{note}</p>
        </Callout>
      ))}
      {actions.length === 0 && <p class="muted">Nothing on chain.</p>}
      {actions.length > 0 && <Doing actions={summaries} simulation={simulation} effects={effects} />}
      <details hidden={actions.some(({ unreadable }) => unreadable)}>
        <summary>The raw calls</summary>
        {actions.map(({ target, value, signature, calldata }, index) => (
          <dl key={index} class="raw mono">
            {Object.entries({ target: checksummed(target), value, signature, calldata })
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
