import type { ComponentChildren } from "preact";

interface Props {
  title: string;
  /** Stands across from the title. */
  aside?: ComponentChildren;
  children: ComponentChildren;
}

export function Card({ title, aside, children }: Props) {
  return (
    <section class="card stack">
      <div class="spread">
        <h2>{title}</h2>
        {aside}
      </div>
      {children}
    </section>
  );
}

/** One headline figure, in a `dl.figures`. With no value it shows as unknown. */
export function Figure({ label, value, note }: { label: string; value: string | null; note?: string | null }) {
  return (
    <div>
      <dt>{label}</dt>
      <dd class="figure quoted">{value ?? "–"}</dd>
      {note && <dd class="muted small quoted">{note}</dd>}
    </div>
  );
}

interface Options<Value> {
  label: string;
  options: Record<string, Value>;
  chosen: Value;
  onChoose(value: Value): void;
}

/** A row of filters, of which one is on. */
export function Filters<Value>({ label, options, chosen, onChoose }: Options<Value>) {
  return (
    <fieldset class="filters" aria-label={label}>
      {Object.entries(options).map(([name, value]) => (
        <button key={name} type="button" aria-pressed={value === chosen} onClick={() => onChoose(value)}>
          {name}
        </button>
      ))}
    </fieldset>
  );
}
