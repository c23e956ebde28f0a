import { id, ZeroHash } from "ethers";
import { type Control, type Office, ROLES, type Role } from "../../../governance/effects/effect.ts";
import { roleName } from "../../../governance/effects/word-control.ts";
import { type Address, type Hex, ZERO_ADDRESS } from "../../../governance/hex.ts";
import { plural } from "../../../governance/text/format.ts";
import { type Meaning, type Meanings, meaning } from "../meaning.ts";
import type { Words } from "../words.ts";

const ROLE_IDS = new Map<Hex, Role>([
  [ZeroHash, "DEFAULT_ADMIN"],
  ...ROLES.slice(1, -1).map((role) => [id(`${role}_ROLE`), role] as const),
]);

export function roleChange(on: Address, role: Hex, account: Address, granted: boolean): Control {
  return { kind: "role", on, role: ROLE_IDS.get(role) ?? "OTHER", granted, accounts: [account] };
}

/** The zero address leaves the office empty. */
export function appointment(on: Address, office: Office, account: Address): Control {
  const granted = account !== ZERO_ADDRESS;
  return { kind: "office", on, office, granted, accounts: granted ? [account] : [] };
}

/** An office passing from one holder to the next. Taking one up clears the name of the next, which is no news. */
export function succession(on: Address, office: Office, before: Address, after: Address): Control[] {
  if (office.startsWith("next") && after === ZERO_ADDRESS) return [];
  return [{ ...appointment(on, office, after), ...(before !== ZERO_ADDRESS && { before }) }];
}

export const dismissal = (on: Address, office: Office, account: Address): Control => ({
  kind: "office",
  on,
  office,
  granted: false,
  accounts: [account],
});

export const upgradeOf = (on: Address, ...code: Address[]): Control => ({ kind: "upgrade", on, accounts: code });

function roleOn(role: Hex, words: Words): string {
  const name = ROLE_IDS.get(role);
  return `${name ? roleName(name) : `role ${role.slice(0, 10)}…`} on ${words.target()}`;
}

function appoints(office: Office, title = office.replace("-", " ")): Meaning {
  const verb = office.startsWith("next") ? "Name" : "Make";
  return meaning<[account: Address]>({
    say: ([account], words) => `${verb} ${words.address(account)} the ${title} of ${words.target()}`,
    does: ([account], { target }) => [appointment(target, office, account)],
  });
}

function accepts(phrase: string, office: Office): Meaning {
  return {
    say: (_, words) => `${phrase} ${words.target()}`,
    does: (_, { target, sender }) => [appointment(target, office, sender)],
  };
}

function upgrade(proxy: Address, code: Address, setUp: Hex, words: Words): string {
  const then = setUp === "0x" ? "" : `, then run its function ${setUp.slice(0, 10)}`;
  return `Upgrade ${words.address(proxy)} to the code at ${words.address(code)}${then}`;
}

const upgradeSelf = meaning<[code: Address, setUp?: Hex | boolean]>({
  say: ([code, setUp], words) => upgrade(words.call.target, code, typeof setUp === "string" ? setUp : "0x", words),
  does: ([code], { target }) => [upgradeOf(target, code)],
});

const upgradeOther = meaning<[proxy: Address, code: Address, setUp?: Hex]>({
  say: ([proxy, code, setUp = "0x"], words) => `${upgrade(proxy, code, setUp, words)}, through ${words.target()}`,
  does: ([proxy, code]) => [upgradeOf(proxy, code)],
});

const signers = (threshold: bigint) => `require ${plural(threshold, "signature")}`;

/** Who controls a contract: AccessControl, Ownable, Compound's admins, proxies and Safe owners. */
export const CONTROL: Meanings = {
  "grantRole(bytes32,address)": meaning<[role: Hex, account: Address]>({
    say: ([role, account], words) => `Give ${words.address(account)} ${roleOn(role, words)}`,
    does: ([role, account], { target }) => [roleChange(target, role, account, true)],
  }),
  "revokeRole(bytes32,address)": meaning<[role: Hex, account: Address]>({
    say: ([role, account], words) => `Take ${roleOn(role, words)} from ${words.address(account)}`,
    does: ([role, account], { target }) => [roleChange(target, role, account, false)],
  }),
  "renounceRole(bytes32,address)": meaning<[role: Hex]>({
    say: ([role], words) => `Give up ${roleOn(role, words)}`,
    does: ([role], { target, sender }) => [roleChange(target, role, sender, false)],
  }),
  "setMinter(address)": appoints("minter"),
  "_setPauseGuardian(address)": appoints("guardian", "pause guardian"),
  "pause()": { say: (_, words) => `Pause ${words.target()}` },
  "unpause()": { say: (_, words) => `Unpause ${words.target()}` },

  "transferOwnership(address)": appoints("owner"),
  "setOwner(address)": appoints("owner"),
  "renounceOwnership()": {
    say: (_, words) => `Give up, for good, the ownership of ${words.target()}`,
    does: (_, { target }) => [appointment(target, "owner", ZERO_ADDRESS)],
  },
  "acceptOwnership()": accepts("Accept the ownership of", "owner"),
  "setAdmin(address)": appoints("admin"),
  "changeAdmin(address)": appoints("admin"),
  "setPendingAdmin(address)": appoints("next-admin"),
  "_setPendingAdmin(address)": appoints("next-admin"),
  "beginDefaultAdminTransfer(address)": appoints("next-admin"),
  "acceptAdmin()": accepts("Become the admin of", "admin"),
  "_acceptAdmin()": accepts("Become the admin of", "admin"),
  "changeProxyAdmin(address,address)": meaning<[proxy: Address, admin: Address]>({
    say: ([proxy, admin], words) =>
      `Make ${words.address(admin)} the admin of ${words.address(proxy)}, through ${words.target()}`,
    does: ([proxy, admin]) => [appointment(proxy, "admin", admin)],
  }),

  "upgradeTo(address)": upgradeSelf,
  "upgradeToAndCall(address,bytes)": { ...upgradeSelf, saysMore: true },
  "_setImplementation(address)": upgradeSelf,
  "_setImplementation(address,bool,bytes)": upgradeSelf,
  "upgrade(address,address)": upgradeOther,
  "upgradeAndCall(address,address,bytes)": { ...upgradeOther, saysMore: true },
  "deployAndUpgradeTo(address,address)": meaning<[maker: Address, proxy: Address]>({
    say: ([maker, proxy], words) =>
      `Upgrade ${words.address(proxy)} to new code from ${words.address(maker)}, through ${words.target()}`,
    does: ([, proxy]) => [upgradeOf(proxy)],
  }),

  "addOwnerWithThreshold(address,uint256)": meaning<[owner: Address, threshold: bigint]>({
    say: ([owner, threshold], words) =>
      `Add ${words.address(owner)} to the owners of ${words.target()} and ${signers(threshold)}`,
    does: ([owner], { target }) => [appointment(target, "signer", owner)],
    saysMore: true,
  }),
  "removeOwner(address,address,uint256)": meaning<[previous: Address, owner: Address, threshold: bigint]>({
    say: ([, owner, threshold], words) =>
      `Remove ${words.address(owner)} from the owners of ${words.target()} and ${signers(threshold)}`,
    does: ([, owner], { target }) => [dismissal(target, "signer", owner)],
    saysMore: true,
  }),
  "swapOwner(address,address,address)": meaning<[previous: Address, leaving: Address, joining: Address]>({
    say: ([, leaving, joining], words) =>
      `Replace ${words.address(leaving)} with ${words.address(joining)} among the owners of ${words.target()}`,
    does: ([, leaving, joining], { target }) => [
      appointment(target, "signer", joining),
      dismissal(target, "signer", leaving),
    ],
  }),
  "changeThreshold(uint256)": meaning<[threshold: bigint]>({
    say: ([threshold], words) => `Make ${words.target()} ${signers(threshold)}`,
    does: (_, { target }) => [
      { kind: "shape", on: target, concern: "control", names: ["changeThreshold"], accounts: [] },
    ],
    saysMore: true,
  }),
  "enableModule(address)": meaning<[module: Address]>({
    say: ([module], words) => `Let ${words.address(module)} act for ${words.target()} without its owners`,
    does: ([module], { target }) => [appointment(target, "module", module)],
  }),
  "disableModule(address,address)": meaning<[previous: Address, module: Address]>({
    does: ([, module], { target }) => [dismissal(target, "module", module)],
  }),
};
