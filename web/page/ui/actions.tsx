import { shortAddress } from "../../../governance/hex.ts";
import type { ActionSummary, Simulation } from "../../../governance/signing.ts";
import { Callout } from "./callout.tsx";
import { checksummed, shortChecksummed } from "./checksummed.ts";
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
  const recased = (text: string) =>
    action.addresses.reduce((out, address) => out.replaceAll(shortAddress(address), shortChecksummed(address)), text);
  return (
    <li>
      <div class="stack-tight">
        <p class="quoted">{recased(action.text)}</p>
        {action.addresses.map((address) => (
          <p key={address} class="mono muted">
            {checksummed(address)}
          </p>
        ))}
        {warnings.length > 0 && (
          <p class="badges">
            {warnings.map((warning) => (
              <span key={warning} class="badge tone-warning">
                <Icon name="warning" />
                {recased(warning)}
              </span>
            ))}
          </p>
        )}
      </div>
    </li>
  );
}

const VERDICTS = {
  succeeds: { tone: "success", title: "The proposal's actions would work if run today" },
  fails: { tone: "danger", title: "The proposal's actions would fail if run today" },
  unknown: { tone: "info", title: "The proposal's actions could not be tried out" },
} as const;

export function Verdict({ simulation }: { simulation: Simulation }) {
  return (
    <Callout {...VERDICTS[simulation.verdict]}>
      {"reason" in simulation && <p class="quoted">{simulation.reason}</p>}
    </Callout>
  );
}
