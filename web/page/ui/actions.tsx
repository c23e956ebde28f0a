import type { ActionSummary, Simulation } from "../../../governance/signing.ts";
import { Callout } from "./callout.tsx";
import { Icon } from "./icon.tsx";
import "./actions.css";

/** What a proposal's calls do, in words. */
export function Actions({ actions }: { actions: ActionSummary[] }) {
  return (
    <ol class="actions stack-tight">
      {actions.map((action, index) => (
        <Action key={index} action={action} />
      ))}
    </ol>
  );
}

function Action({ action }: { action: ActionSummary }) {
  const warnings = action.decoded ? action.warnings : ["Gavel cannot read this call", ...action.warnings];
  return (
    <li>
      <div class="stack-tight">
        <p class="quoted">{action.text}</p>
        {action.addresses.map((address) => (
          <p key={address} class="mono muted">
            {address}
          </p>
        ))}
        {warnings.length > 0 && (
          <p class="badges">
            {warnings.map((warning) => (
              <span key={warning} class="badge tone-warning">
                <Icon name="warning" />
                {warning}
              </span>
            ))}
          </p>
        )}
      </div>
    </li>
  );
}

const VERDICTS = {
  succeeds: { tone: "success", title: "Succeeds in a simulation" },
  fails: { tone: "danger", title: "Fails in a simulation" },
  unknown: { tone: "info", title: "Not simulated" },
} as const;

export function Verdict({ simulation }: { simulation: Simulation }) {
  return (
    <Callout {...VERDICTS[simulation.verdict]}>
      {"reason" in simulation && <p class="quoted">{simulation.reason}</p>}
    </Callout>
  );
}
