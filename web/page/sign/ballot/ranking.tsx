import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { Icon } from "../../ui/icon.tsx";
import type { ControlProps } from "./marks.ts";

/** Options are pressed in order of preference. The order starts empty, so that none is favoured by its place. */
export function Ranking({ ballot, found, marks: { picked }, mark }: ControlProps) {
  const root = useRef<HTMLDivElement>(null);
  const focusNext = useRef<string | null>(null);
  const [news, setNews] = useState("");
  const labels = new Map(ballot.options.map(({ id, label }) => [id, label]));
  const unranked = found.filter(({ id }) => !picked.includes(id));

  // A button that moves or goes would take the keyboard's place with it.
  useLayoutEffect(() => {
    if (focusNext.current)
      root.current?.querySelector<HTMLElement>(`[data-does="${focusNext.current}"]`)?.focus({ preventScroll: true });
    focusNext.current = null;
  });

  function place(id: string, at: number | null, focus: string) {
    const others = picked.filter((one) => one !== id);
    focusNext.current = focus;
    mark({ picked: at === null ? others : [...others.slice(0, at), id, ...others.slice(at)] });
    setNews(at === null ? `${labels.get(id)} is no longer ranked.` : `${labels.get(id)} is number ${at + 1}.`);
  }

  const mover = (id: string, to: number, way: "up" | "down") => {
    const isAtEnd = to < 0 || to >= picked.length;
    return (
      <button
        type="button"
        class="square"
        data-does={`${way} ${id}`}
        aria-label={`Move ${labels.get(id)} ${way}`}
        aria-disabled={isAtEnd}
        onClick={() => isAtEnd || place(id, to, `${way} ${id}`)}
      >
        <Icon name={way} />
      </button>
    );
  };

  return (
    <div class="stack" ref={root}>
      {picked.length > 0 && (
        <ol class="stack-tight" aria-label="Your ranking">
          {picked.map((id, at) => (
            <li key={id} class="option-row marked">
              <b class="place">{at + 1}</b>
              <bdi class="option-label">{labels.get(id)}</bdi>
              {mover(id, at - 1, "up")}
              {mover(id, at + 1, "down")}
              <button
                type="button"
                class="square"
                data-does={`remove ${id}`}
                aria-label={`Remove ${labels.get(id)}`}
                onClick={() => place(id, null, `add ${id}`)}
              >
                <Icon name="remove" />
              </button>
            </li>
          ))}
        </ol>
      )}
      {unranked.length > 0 && (
        <div class="stack-tight">
          <h2>{picked.length === 0 ? "Press your favourite" : "Press the next best"}</h2>
          {unranked.map(({ id, label }, at) => {
            const neighbour = unranked[at + 1] ?? unranked[at - 1];
            return (
              <button
                key={id}
                type="button"
                class="button addable"
                data-does={`add ${id}`}
                onClick={() => place(id, picked.length, neighbour ? `add ${neighbour.id}` : `down ${id}`)}
              >
                <Icon name="more" />
                <bdi class="option-label">{label}</bdi>
              </button>
            );
          })}
        </div>
      )}
      <p class="visually-hidden" aria-live="polite">
        {news}
      </p>
    </div>
  );
}
