import { typeOf } from "../../../../governance/ballots/ballot.ts";
import type { ControlProps } from "./marks.ts";

/** One option, or any number of them. */
export function Picks({ ballot, found, marks: { picked }, mark }: ControlProps) {
  const isSingle = typeOf(ballot).asks === "one";
  const { otherwise = [], does } = ballot;
  const standsAlone = (id: string) => isSingle || otherwise.some((option) => option.id === id);
  const toggled = (id: string) => {
    if (picked.includes(id) && !isSingle) return picked.filter((one) => one !== id);
    return standsAlone(id) ? [id] : [...picked.filter((one) => !standsAlone(one)), id];
  };
  const hidden = ballot.options.filter((option) => picked.includes(option.id) && !found.includes(option));
  return (
    <fieldset class="stack-tight">
      <legend class="visually-hidden">Options</legend>
      {[...hidden, ...found, ...otherwise].map(({ id, label }) => (
        <label key={id} class="choice identity">
          <input
            type={isSingle ? "radio" : "checkbox"}
            name="choice"
            checked={picked.includes(id)}
            onChange={() => mark({ picked: toggled(id) })}
          />
          <span class="option-label">
            <bdi>{standsAlone(id) && !isSingle ? `None of them: ${label}` : label}</bdi>
            {does?.[id]?.map((text, at) => (
              <span key={at} class="option-does muted small quoted">
                {text}
              </span>
            ))}
          </span>
        </label>
      ))}
    </fieldset>
  );
}
