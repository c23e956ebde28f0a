import { typeOf } from "../../../../governance/ballots/ballot.ts";
import type { ControlProps } from "./marks.ts";

/** One option, or any number of them. */
export function Picks({ ballot, found, marks: { picked }, mark }: ControlProps) {
  const isSingle = typeOf(ballot).asks === "one";
  const toggled = (id: string) =>
    isSingle ? [id] : picked.includes(id) ? picked.filter((one) => one !== id) : [...picked, id];
  const hidden = ballot.options.filter((option) => picked.includes(option.id) && !found.includes(option));
  return (
    <fieldset class="stack-tight">
      <legend class="visually-hidden">Options</legend>
      {[...hidden, ...found].map(({ id, label }) => (
        <label key={id} class="choice identity">
          <input
            type={isSingle ? "radio" : "checkbox"}
            name="choice"
            checked={picked.includes(id)}
            onChange={() => mark({ picked: toggled(id) })}
          />
          <bdi class="option-label">{label}</bdi>
        </label>
      ))}
    </fieldset>
  );
}
