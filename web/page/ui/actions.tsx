import type { EffectLine, EffectsView } from "../../../governance/effects/effect.ts";
import { BASES, countLines, sumsIn } from "../../../governance/effects/lines.ts";
import { checksummed } from "../../../governance/hex.ts";
import type { ActionSummary, Simulation } from "../../../governance/signing/signing.ts";
import { plural } from "../../../governance/text/format.ts";
import { Callout } from "./callout.tsx";
import { Icon } from "./icon.tsx";
import { Time } from "./time.tsx";
import "./actions.css";

const SHOWN = { lines: 8, details: 2 };
const WHOLE_ADDRESS = /\b(0x[\da-fA-F]{40})\b/;

interface Props {
  actions: ActionSummary[];
  simulation: Simulation | null;
  effects?: EffectsView | null | undefined;
}

/** What a proposal does as a whole, worst first; then whether it would work, and each of its calls. */
export function Doing({ actions, simulation, effects }: Props) {
  const lines = effects?.lines ?? [];
  const folded = lines.slice(SHOWN.lines);
  const sum = sumsIn(folded).join("; and ");
  const isRepeated = actions.length === 1 && lines.some(({ text }) => text === actions[0]?.text);
  return (
    <>
      {lines.length > 0 && <Lines lines={lines.slice(0, SHOWN.lines)} />}
      {folded.length > 0 && (
        <details class={folded.some(({ warning }) => warning) ? "more-warnings" : undefined}>
          <summary class="quoted">
            More: {countLines(folded)}
            {sum && `, with ${sum}`}
          </summary>
          <Lines lines={folded} />
        </details>
      )}
      {simulation && <Verdict simulation={simulation} effects={effects} />}
      {!isRepeated && (
        <details open={lines.length === 0}>
          <summary>
            {actions.length === 1 ? "Its one action" : `Its ${plural(actions.length, "action")}, in order`}
          </summary>
          <ol class="actions stack-tight">
            {actions.map((action, index) => (
              <Action key={index} action={action} withWarnings={!effects} />
            ))}
          </ol>
        </details>
      )}
    </>
  );
}

/** Text whose whole addresses stand out, for checking digit by digit. */
function Words({ text }: { text: string }) {
  return (
    <p class="quoted">
      {text.split(WHOLE_ADDRESS).map((part, at) =>
        at % 2 === 0 ? (
          part
        ) : (
          <span key={at} class="mono">
            {part}
          </span>
        ),
      )}
    </p>
  );
}

function Lines({ lines }: { lines: EffectLine[] }) {
  const all = (details: string[]) => details.map((detail) => <Words key={detail} text={detail} />);
  return (
    <ul class="effects stack-tight">
      {lines.map(({ warning, text, details }) => (
        <li key={text} class={warning ? "tone-warning" : undefined}>
          {warning && (
            <span role="img" aria-label="Warning">
              <Icon name="warning" />
            </span>
          )}
          <div class="stack-tight">
            <Words text={text} />
            {details.length > SHOWN.details ? (
              <details>
                <summary>The others</summary>
                <div class="stack-tight small">{all(details)}</div>
              </details>
            ) : (
              all(details)
            )}
          </div>
        </li>
      ))}
    </ul>
  );
}

function Action({ action, withWarnings }: { action: ActionSummary; withWarnings: boolean }) {
  const warnings = [
    ...(action.decoded ? [] : ["Gavel cannot read this call"]),
    ...(withWarnings ? action.warnings : []),
  ];
  const shortened = action.addresses.map(checksummed).filter((address) => !action.text.includes(address));
  return (
    <li>
      <div class="stack-tight">
        <Words text={action.text} />
        {shortened.map((address) => (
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

/** Success has no colour and no tick: that it would run says nothing of whether it should. */
function Verdict({ simulation, effects }: Pick<Props, "effects"> & { simulation: Simulation }) {
  const source = effects?.at && (
    <>
      {" "}
      Last checked <Time unixTime={effects.at} />. {BASES[effects.basis]}.
    </>
  );
  if (simulation.verdict === "succeeds") {
    return <p class="muted small">In a simulation it would succeed, which does not mean that it is safe.{source}</p>;
  }
  const hasFailed = simulation.verdict === "fails";
  const title = `The proposal's actions ${hasFailed ? "would fail if run today" : "could not be tried out"}`;
  return (
    <Callout tone={hasFailed ? "danger" : "info"} title={title}>
      <p class="quoted">{simulation.reason}</p>
      {source && <p class="small">{source}</p>}
    </Callout>
  );
}
