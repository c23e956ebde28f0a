import { formatPercent } from "../../../../governance/text/format.ts";
import { Icon } from "../../ui/icon.tsx";
import type { ControlProps } from "./marks.ts";
import { MOST_WEIGHT, weightIn } from "./marks.ts";

/** A weight for each option, by its two buttons, its arrow keys or typing. */
export function Weights({ ballot, found, marks: { weights }, mark }: ControlProps) {
  const weightOf = (id: string) => weightIn(weights[id]) ?? 0;
  const whole = ballot.options.reduce((sum, { id }) => sum + weightOf(id), 0);
  const set = (id: string, typed: string) => mark({ weights: { ...weights, [id]: typed } });
  const step = (id: string, by: number) => set(id, `${Math.min(Math.max(weightOf(id) + by, 0), MOST_WEIGHT) || ""}`);
  const hidden = ballot.options.filter((option) => weights[option.id] && !found.includes(option));

  function onKey(id: string, event: KeyboardEvent) {
    const by = { ArrowUp: 1, ArrowDown: -1 }[event.key];
    if (!by) return;
    event.preventDefault();
    step(id, by);
  }

  return (
    <ul class="stack-tight">
      {[...hidden, ...found].map(({ id, label }) => (
        <li key={id} class={weightOf(id) > 0 ? "option-row marked" : "option-row"}>
          <span class="option-label">
            <bdi>{label}</bdi>
            <span class="muted small share">{formatPercent(BigInt(weightOf(id)), BigInt(whole))}</span>
          </span>
          <button
            type="button"
            class="square"
            tabIndex={-1}
            aria-label={`Less for ${label}`}
            onClick={() => step(id, -1)}
          >
            <Icon name="less" />
          </button>
          <input
            class="weight"
            inputMode="numeric"
            placeholder="0"
            aria-label={`Weight of ${label}`}
            aria-invalid={weightIn(weights[id]) === null}
            value={weights[id] ?? ""}
            onInput={(event) => set(id, event.currentTarget.value)}
            onKeyDown={(event) => onKey(id, event)}
          />
          <button
            type="button"
            class="square"
            tabIndex={-1}
            aria-label={`More for ${label}`}
            onClick={() => step(id, 1)}
          >
            <Icon name="more" />
          </button>
        </li>
      ))}
    </ul>
  );
}
