import { id, ZeroHash } from "ethers";
import { type Control, type Office, ROLES, type Role } from "../../../governance/effects/effect.ts";
import { type Phrase, phrase } from "../../../governance/effects/phrase.ts";

import { type Address, type Hex, ZERO_ADDRESS } from "../../../governance/hex.ts";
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

function roleCalled(role: Hex): Phrase {
  const name = ROLE_IDS.get(role);
  return name ? phrase("role", name) : phrase("roleId", role.slice(0, 10));
}

function appoints(office: Office, title: Office | "pause-guardian" = office): Meaning {
  return meaning<[account: Address]>({
    say: ([account], words) => phrase("appoint", words.address(account), title, words.target()),
    does: ([account], { target }) => [appointment(target, office, account)],
  });
}

function accepts(code: "acceptOwnership" | "acceptAdmin", office: Office): Meaning {
  return {
    say: (_, words) => phrase(code, words.target()),
    does: (_, { target, sender }) => [appointment(target, office, sender)],
  };
}

function upgrade(proxy: Address, code: Address, setUp: Hex, words: Words): Phrase {
  const said = phrase("upgrade", words.address(proxy), words.address(code));
  return setUp === "0x" ? said : phrase("thenRun", said, setUp.slice(0, 10));
}

const upgradeSelf = meaning<[code: Address, setUp?: Hex | boolean]>({
  say: ([code, setUp], words) => upgrade(words.call.target, code, typeof setUp === "string" ? setUp : "0x", words),
  does: ([code], { target }) => [upgradeOf(target, code)],
});

const upgradeOther = meaning<[proxy: Address, code: Address, setUp?: Hex]>({
  say: ([proxy, code, setUp = "0x"], words) =>
    phrase("throughAdmin", upgrade(proxy, code, setUp, words), words.target()),
  does: ([proxy, code]) => [upgradeOf(proxy, code)],
});

/** Who controls a contract: AccessControl, Ownable, Compound's admins, proxies and Safe owners. */
export const CONTROL: Meanings = {
  "grantRole(bytes32,address)": meaning<[role: Hex, account: Address]>({
    say: ([role, account], words) => phrase("grantRole", words.address(account), roleCalled(role), words.target()),
    does: ([role, account], { target }) => [roleChange(target, role, account, true)],
  }),
  "revokeRole(bytes32,address)": meaning<[role: Hex, account: Address]>({
    say: ([role, account], words) => phrase("revokeRole", roleCalled(role), words.target(), words.address(account)),
    does: ([role, account], { target }) => [roleChange(target, role, account, false)],
  }),
  "renounceRole(bytes32,address)": meaning<[role: Hex]>({
    say: ([role], words) => phrase("renounceRole", roleCalled(role), words.target()),
    does: ([role], { target, sender }) => [roleChange(target, role, sender, false)],
  }),
  "setMinter(address)": appoints("minter"),
  "_setPauseGuardian(address)": appoints("guardian", "pause-guardian"),
  "pause()": { say: (_, words) => phrase("pause", words.target()) },
  "unpause()": { say: (_, words) => phrase("unpause", words.target()) },

  "transferOwnership(address)": appoints("owner"),
  "setOwner(address)": appoints("owner"),
  "renounceOwnership()": {
    say: (_, words) => phrase("renounceOwnership", words.target()),
    does: (_, { target }) => [appointment(target, "owner", ZERO_ADDRESS)],
  },
  "acceptOwnership()": accepts("acceptOwnership", "owner"),
  "setAdmin(address)": appoints("admin"),
  "changeAdmin(address)": appoints("admin"),
  "setPendingAdmin(address)": appoints("next-admin"),
  "_setPendingAdmin(address)": appoints("next-admin"),
  "beginDefaultAdminTransfer(address)": appoints("next-admin"),
  "acceptAdmin()": accepts("acceptAdmin", "admin"),
  "_acceptAdmin()": accepts("acceptAdmin", "admin"),
  "changeProxyAdmin(address,address)": meaning<[proxy: Address, admin: Address]>({
    say: ([proxy, admin], words) =>
      phrase("throughAdmin", phrase("appoint", words.address(admin), "admin", words.address(proxy)), words.target()),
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
      phrase("throughAdmin", phrase("upgradeFrom", words.address(proxy), words.address(maker)), words.target()),
    does: ([, proxy]) => [upgradeOf(proxy)],
  }),

  "addOwnerWithThreshold(address,uint256)": meaning<[owner: Address, threshold: bigint]>({
    say: ([owner, threshold], words) => phrase("addSigner", words.address(owner), words.target(), threshold),
    does: ([owner], { target }) => [appointment(target, "signer", owner)],
    saysMore: true,
  }),
  "removeOwner(address,address,uint256)": meaning<[previous: Address, owner: Address, threshold: bigint]>({
    say: ([, owner, threshold], words) => phrase("removeSigner", words.address(owner), words.target(), threshold),
    does: ([, owner], { target }) => [dismissal(target, "signer", owner)],
    saysMore: true,
  }),
  "swapOwner(address,address,address)": meaning<[previous: Address, leaving: Address, joining: Address]>({
    say: ([, leaving, joining], words) =>
      phrase("swapSigner", words.address(leaving), words.address(joining), words.target()),
    does: ([, leaving, joining], { target }) => [
      appointment(target, "signer", joining),
      dismissal(target, "signer", leaving),
    ],
  }),
  "changeThreshold(uint256)": meaning<[threshold: bigint]>({
    say: ([threshold], words) => phrase("requireSignatures", words.target(), threshold),
    does: (_, { target }) => [
      { kind: "shape", on: target, concern: "control", names: ["changeThreshold"], accounts: [] },
    ],
    saysMore: true,
  }),
  "enableModule(address)": meaning<[module: Address]>({
    say: ([module], words) => phrase("enableModule", words.address(module), words.target()),
    does: ([module], { target }) => [appointment(target, "module", module)],
  }),
  "disableModule(address,address)": meaning<[previous: Address, module: Address]>({
    does: ([, module], { target }) => [dismissal(target, "module", module)],
  }),
};
