import { id, ZeroHash } from "ethers";
import { plural } from "../../../governance/format.ts";
import type { Address, Hex } from "../../../governance/hex.ts";
import { type Meaning, type Meanings, meaning } from "../meaning.ts";
import type { Words } from "../words.ts";

const GRANTS = "Grants a role";
const REMOVES = "Removes a role";
const OWNERSHIP = "Changes ownership";
const UPGRADES = "Upgrades a contract";

const ROLE_NAMES = [
  "ADMIN",
  "TIMELOCK_ADMIN",
  "PROPOSER",
  "EXECUTOR",
  "CANCELLER",
  "MINTER",
  "BURNER",
  "PAUSER",
  "UPGRADER",
];
const ROLES = new Map([
  [ZeroHash, "default admin"],
  ...ROLE_NAMES.map((name) => [id(`${name}_ROLE`), name.toLowerCase().replace("_", " ")] as const),
]);

function roleOn(role: Hex, words: Words): string {
  const name = ROLES.get(role);
  return `${name ? `the ${name} role` : `role ${role.slice(0, 10)}…`} on ${words.target()}`;
}

function appoints(verb: string, office: string, warning = OWNERSHIP): Meaning {
  return meaning<[account: Address]>({
    say: ([account], words) => `${verb} ${words.address(account)} ${office} of ${words.target()}`,
    warn: () => warning,
  });
}

function actsOnTarget(phrase: string, warning: string | null = OWNERSHIP): Meaning {
  return { say: (_, words) => `${phrase} ${words.target()}`, warn: () => warning };
}

function upgrade(proxy: Address, code: Address, setUp: Hex, words: Words): string {
  const then = setUp === "0x" ? "" : `, then run its function ${setUp.slice(0, 10)}`;
  return `Upgrade ${words.address(proxy)} to the code at ${words.address(code)}${then}`;
}

const upgradeSelf = meaning<[code: Address, setUp?: Hex]>({
  say: ([code, setUp = "0x"], words) => upgrade(words.call.target, code, setUp, words),
  warn: () => UPGRADES,
});

const upgradeOther = meaning<[proxy: Address, code: Address, setUp?: Hex]>({
  say: ([proxy, code, setUp = "0x"], words) => `${upgrade(proxy, code, setUp, words)}, through ${words.target()}`,
  warn: () => UPGRADES,
});

const signers = (threshold: bigint) => `require ${plural(threshold, "signature")}`;
const flagged = (warning: string): Meaning => ({ warn: () => warning });

/** Who controls a contract: AccessControl, Ownable, Compound's admins, proxies, Safe owners and ENS names. */
export const CONTROL: Meanings = {
  "grantRole(bytes32,address)": meaning<[role: Hex, account: Address]>({
    say: ([role, account], words) => `Give ${words.address(account)} ${roleOn(role, words)}`,
    warn: () => GRANTS,
  }),
  "revokeRole(bytes32,address)": meaning<[role: Hex, account: Address]>({
    say: ([role, account], words) => `Take ${roleOn(role, words)} from ${words.address(account)}`,
    warn: () => REMOVES,
  }),
  "renounceRole(bytes32,address)": meaning<[role: Hex]>({
    say: ([role], words) => `Give up ${roleOn(role, words)}`,
    warn: () => REMOVES,
  }),
  "grantRole(uint64,address,uint32)": flagged(GRANTS),
  "revokeRole(uint64,address)": flagged(REMOVES),
  "setMinter(address)": appoints("Make", "the minter", GRANTS),
  "pause()": actsOnTarget("Pause", null),
  "unpause()": actsOnTarget("Unpause", null),

  "transferOwnership(address)": appoints("Make", "the owner"),
  "setOwner(address)": appoints("Make", "the owner"),
  "renounceOwnership()": actsOnTarget("Give up, for good, the ownership of"),
  "acceptOwnership()": actsOnTarget("Accept the ownership of"),
  "setAdmin(address)": appoints("Make", "the admin"),
  "changeAdmin(address)": appoints("Make", "the admin"),
  "setPendingAdmin(address)": appoints("Name", "the next admin"),
  "_setPendingAdmin(address)": appoints("Name", "the next admin"),
  "beginDefaultAdminTransfer(address)": appoints("Name", "the next admin"),
  "acceptAdmin()": actsOnTarget("Become the admin of"),
  "_acceptAdmin()": actsOnTarget("Become the admin of"),
  "changeProxyAdmin(address,address)": meaning<[proxy: Address, admin: Address]>({
    say: ([proxy, admin], words) =>
      `Make ${words.address(admin)} the admin of ${words.address(proxy)}, through ${words.target()}`,
    warn: () => OWNERSHIP,
  }),
  "setOwner(bytes32,address)": flagged(OWNERSHIP),
  "setSubnodeOwner(bytes32,address)": flagged(OWNERSHIP),
  "setSubnodeOwner(bytes32,bytes32,address)": flagged(OWNERSHIP),

  "upgradeTo(address)": upgradeSelf,
  "upgradeToAndCall(address,bytes)": upgradeSelf,
  "_setImplementation(address)": upgradeSelf,
  "upgrade(address,address)": upgradeOther,
  "upgradeAndCall(address,address,bytes)": upgradeOther,
  "_setPendingImplementation(address)": flagged(UPGRADES),
  "diamondCut((address,uint8,bytes4[])[],address,bytes)": flagged(UPGRADES),

  "addOwnerWithThreshold(address,uint256)": meaning<[owner: Address, threshold: bigint]>({
    say: ([owner, threshold], words) =>
      `Add ${words.address(owner)} to the owners of ${words.target()} and ${signers(threshold)}`,
    warn: () => OWNERSHIP,
  }),
  "removeOwner(address,address,uint256)": meaning<[previous: Address, owner: Address, threshold: bigint]>({
    say: ([, owner, threshold], words) =>
      `Remove ${words.address(owner)} from the owners of ${words.target()} and ${signers(threshold)}`,
    warn: () => OWNERSHIP,
  }),
  "swapOwner(address,address,address)": meaning<[previous: Address, leaving: Address, joining: Address]>({
    say: ([, leaving, joining], words) =>
      `Replace ${words.address(leaving)} with ${words.address(joining)} among the owners of ${words.target()}`,
    warn: () => OWNERSHIP,
  }),
  "changeThreshold(uint256)": meaning<[threshold: bigint]>({
    say: ([threshold], words) => `Make ${words.target()} ${signers(threshold)}`,
    warn: () => OWNERSHIP,
  }),
  "enableModule(address)": meaning<[module: Address]>({
    say: ([module], words) => `Let ${words.address(module)} act for ${words.target()} without its owners`,
    warn: () => GRANTS,
  }),
  "disableModule(address,address)": flagged(REMOVES),
};
