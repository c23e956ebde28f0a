import { FunctionFragment, id } from "ethers";
import type { Hex } from "../../governance/hex.ts";

/* Calls and events that change control or code, told by the words in their names and not by a list of contracts. */

const CODE = /\b(?:upgraded?|implementations?|impl|diamond cut|beacon|master copy|singleton|facets?)\b/;
const CONTROL =
  /\b(?:owner(?:s|ship)?|admin(?:s|istrator)?|guardians?|gov(?:ernor|ernance)?|authority|minters?|roles?|vetoer|pausers?|timelock|executors?|signers?|module|controller|operators?|manager|rely|deny)\b/;

const OFFICES = [
  ..."Owner Ownership Admin Guardian PauseGuardian BorrowCapGuardian WhitelistGuardian Gov Governor".split(" "),
  ..."Governance Authority Minter Vetoer Pauser Timelock Executor Controller Operator Manager".split(" "),
  ..."Implementation Beacon MasterCopy".split(" "),
].flatMap((office) => [office, `Pending${office}`]);

const VERBS = "set _set change update transfer add remove propose nominate".split(" ");
const ARGUMENTS = ["address", "address,bool", "address,address"];

/** Common ones that no pattern gives. */
const OTHER_FUNCTIONS = [
  "grantRole(uint64,address,uint32)",
  "revokeRole(uint64,address)",
  "setRoleAdmin(bytes32,bytes32)",
  "setOwner(bytes32,address)",
  "setSubnodeOwner(bytes32,address)",
  "setSubnodeOwner(bytes32,bytes32,address)",
  "diamondCut((address,uint8,bytes4[])[],address,bytes)",
  "deployUpgradeToAndCall(address,address,bytes)",
  "rely(address)",
  "deny(address)",
];
const OTHER_EVENTS = [
  "RoleAdminChanged(bytes32,bytes32,bytes32)",
  "RoleGranted(uint64,address,uint32,uint48,bool)",
  "RoleRevoked(uint64,address)",
  "DiamondCut((address,uint8,bytes4[])[],address,bytes)",
  "NewOwner(bytes32,bytes32,address)",
  "Rely(address)",
  "Deny(address)",
];

let functions: Map<Hex, string> | undefined;
let events: Map<Hex, string> | undefined;

const signatures = (names: string[], lists: string[]) =>
  names.flatMap((name) => lists.map((list) => `${name}(${list})`));

/** What a function or an event of this name most likely changes. */
export function concernOfName(name: string): "code" | "control" | null {
  const words = name.replace(/([a-z\d])([A-Z])|_/g, "$1 $2").toLowerCase();
  if (CODE.test(words)) return "code";
  return CONTROL.test(words) ? "control" : null;
}

/** The function with this selector, if it is named as those are that change control or code. */
export function shapedFunction(selector: Hex): FunctionFragment | null {
  functions ??= new Map(
    [
      ...signatures(
        VERBS.flatMap((verb) => OFFICES.map((office) => verb + office)),
        ARGUMENTS,
      ),
      ...signatures(
        ["accept", "_accept", "renounce"].flatMap((verb) => OFFICES.map((office) => verb + office)),
        [""],
      ),
      ...OTHER_FUNCTIONS,
    ].map((signature) => [id(signature).slice(0, 10), signature]),
  );
  const signature = functions.get(selector);
  return signature ? FunctionFragment.from(signature) : null;
}

/** The same for an event's first topic: its name. */
export function shapedEvent(topic: Hex): string | null {
  const named = (office: string) => [
    ...["New", "Set"].map((before) => before + office),
    ...["Set", "Changed", "Updated", "Transferred", "Added", "Removed"].map((after) => office + after),
  ];
  events ??= new Map(
    [...signatures(OFFICES.flatMap(named), ARGUMENTS), ...OTHER_EVENTS].map((signature) => [
      id(signature),
      signature.slice(0, signature.indexOf("(")),
    ]),
  );
  return events.get(topic) ?? null;
}
