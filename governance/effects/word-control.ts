import { cut } from "../text/cut.ts";
import { plural } from "../text/format.ts";
import { type Control, hasOneHolder, type Office, type Role } from "./effect.ts";
import { listOf, type Naming } from "./naming.ts";
import { inWords, phrase } from "./phrase.ts";

const MAX_NAME = 40;
const SHAPES = {
  control: "looks like a change of who controls it",
  code: "looks like a change of its code",
  rules: "may change the DAO's rules",
};

const roleName = (role: Role) => inWords(phrase("role", role));

/** No name begins with a digit, so one that does is a selector. */
const functionName = (name: string) => (name.startsWith("0x") ? `function ${name}` : name);

function wordOffice(office: Office, granted: boolean, who: string | null, where: string): string {
  const title = office === "token" ? "voting token" : office.replace("-", " ");
  if (who === null) return `Leave ${where} with no ${title}`;
  if (office === "module")
    return granted ? `Let ${who} act for ${where} without its owners` : `Stop ${who} from acting for ${where}`;
  if (office === "signer")
    return granted ? `Add ${who} to the owners of ${where}` : `Remove ${who} from the owners of ${where}`;
  return `Make ${who} the ${title} of ${where}`;
}

/** A change of control or code. It names the first of the accounts, and counts the others. */
export function wordControl(effect: Control, naming: Naming): string {
  const { accounts } = effect;
  if (!hasOneHolder(effect) || accounts.length < 2) return wordChange(effect, naming);
  const last = wordChange({ ...effect, accounts: accounts.slice(0, 1) }, naming);
  return `${last}. Its calls also name ${plural(accounts.length - 1, "other")} for that`;
}

function wordChange(effect: Control, { address }: Naming): string {
  const [first, ...rest] = effect.accounts;
  const more = rest.length > 0 ? ` and ${plural(rest.length, "other")}` : "";
  const who = first === undefined ? null : address(first) + more;
  const where = address(effect.on) + (effect.remote ? " on another chain" : "");
  switch (effect.kind) {
    case "role":
      return effect.granted
        ? `Give ${who} ${roleName(effect.role)} on ${where}`
        : `Take ${roleName(effect.role)} on ${where} from ${who}`;
    case "office": {
      const replaced = effect.before ? `, in place of ${address(effect.before)}` : "";
      return wordOffice(effect.office, effect.granted, who, where) + replaced;
    }
    case "upgrade":
      return `Replace the code of ${where}${who ? ` with that at ${who}` : ""}`;
    case "delegatecall":
      return `Run the code at ${who} with all the powers of ${where}`;
    case "delegate":
      return `Delegate votes in ${where} to ${who}`;
    case "shape": {
      const names = listOf(effect.names.map(functionName).sort(), (name) => cut(name, MAX_NAME), 2);
      return `On ${where}, ${names} ${SHAPES[effect.concern]}${who ? `. It names ${who}` : ""}`;
    }
  }
}
