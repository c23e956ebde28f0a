import { useEffect, useState } from "preact/hooks";
import type { ContractFunctions } from "../../../governance/proposals/composer.ts";
import type { Field } from "../../../governance/proposals/kinds.ts";
import { call } from "./autosave.ts";
import { Input, OptionFields } from "./fields.tsx";

const LOOK_PAUSE_MS = 500;

type Options = Record<string, string>;
type Inputs = ContractFunctions["functions"][number]["inputs"];

/** Each argument is kept by itself too, so that one which is half typed does not shift the others. */
const argumentsIn = (options: Options, inputs: Inputs) => inputs.map((_, at) => options[`arg${at}`] ?? "");

function joined(options: Options, inputs: Inputs): string {
  return argumentsIn(options, inputs)
    .map((typed, at) => (inputs[at]?.type === "string" ? JSON.stringify(typed) : typed))
    .join(", ");
}

function useFunctions(target: string): ContractFunctions | null {
  const [found, setFound] = useState<{ target: string; contract: ContractFunctions } | null>(null);
  useEffect(() => {
    if (!/0x[\da-f]{40}|\.eth$|^(?:governor|treasury|token)$/i.test(target)) return;
    const timer = setTimeout(async () => {
      const contract = await call<ContractFunctions>("functions", { target });
      if (!("problem" in contract)) setFound({ target, contract });
    }, LOOK_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [target]);
  return found?.target === target ? found.contract : null;
}

interface Props {
  fields: Field[];
  options: Options;
  problem: string | undefined;
  onChange(options: Options): void;
}

/** A call's fields. Where its target is verified, its function is picked from a menu, and each argument has a field. */
export function CallFields({ fields, options, problem, onChange }: Props) {
  const contract = useFunctions(options.target?.trim() ?? "");
  const functions = contract?.functions ?? [];
  const chosen = functions.find(({ signature }) => signature === options.function);
  // In Discord, the arguments may have been edited as one text.
  const inputs = chosen && joined(options, chosen.inputs) === (options.args ?? "") ? chosen.inputs : null;
  const only = (...names: string[]) => (
    <OptionFields fields={fields.filter(({ name }) => names.includes(name))} {...{ options, problem, onChange }} />
  );
  const withArguments = (changed: Options, given: Inputs) => onChange({ ...changed, args: joined(changed, given) });

  function pick(signature: string) {
    const { target = "", value = "" } = options;
    withArguments(
      { target, value, function: signature },
      functions.find((each) => each.signature === signature)?.inputs ?? [],
    );
  }

  return (
    <>
      {only("target")}
      {contract && functions.length === 0 && (
        <p class="muted small">No verified source is known for it, so type its function.</p>
      )}
      {functions.length > 0 && (
        <Input
          label={`Functions of ${contract?.name ?? "this contract"}`}
          value={chosen?.signature ?? ""}
          onChange={pick}
          choices={Object.fromEntries(functions.map(({ signature, label }) => [signature, label]))}
        />
      )}
      {inputs?.map(({ name, type }, at) => (
        <Input
          key={`${options.function} ${at}`}
          label={name || `Argument ${at + 1}`}
          value={options[`arg${at}`] ?? ""}
          hint={/^u?int\d*$/.test(type) ? `${type}, in base units: 1.5e18 is 1.5 of most tokens` : type}
          onChange={(typed) => withArguments({ ...options, [`arg${at}`]: typed }, inputs)}
        />
      ))}
      {inputs && problem?.startsWith("args: ") && <p class="field-error quoted">{problem.slice("args: ".length)}</p>}
      {!inputs && only("function", "args")}
      {only("value")}
    </>
  );
}
