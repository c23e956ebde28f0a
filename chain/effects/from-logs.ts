import { id, MaxUint256, toBeHex } from "ethers";
import type { Control, Office } from "../../governance/effects/effect.ts";
import { type Address, type Hex, ZERO_ADDRESS } from "../../governance/hex.ts";
import { toAddress, wordAt } from "../abi.ts";
import { appointment, dismissal, roleChange, succession, upgradeOf } from "../actions/meanings/control.ts";
import { concernOfName, shapedEvent } from "../actions/shapes.ts";
import type { Spend } from "../actions/spends.ts";
import type { SimulatedLog } from "../simulate/run-call.ts";
import { BATCH, SINGLE, TRANSFER, wellFormedMovesOf } from "../treasury/transfers.ts";

/** Where nodes have a transfer of the chain's currency logged: by `eth_simulateV1`'s rules, and by EIP-7708's. */
const CURRENCY_LOGGERS = [`0x${"e".repeat(40)}`, `0x${"f".repeat(39)}e`];
const APPROVAL = id("Approval(address,address,uint256)");
const APPROVAL_FOR_ALL = id("ApprovalForAll(address,address,bool)");
const WORDS_READ = 3;

/** Takes an event's first arguments, which forks index or not as they please. */
type ContractReader = (
  on: Address,
  args: { word(at: number): Hex; address(at: number): Address },
  treasury: Address,
) => Control[];

/** `at` is the place of the new holder. Where that is 1, the old one stands before it. */
function handover(office: Office, at = 1): ContractReader {
  return (on, { address }) => succession(on, office, at === 1 ? address(0) : ZERO_ADDRESS, address(at));
}

const EVENTS: Record<string, ContractReader> = {
  "RoleGranted(bytes32,address,address)": (on, { word, address }) => [roleChange(on, word(0), address(1), true)],
  "RoleRevoked(bytes32,address,address)": (on, { word, address }) => [roleChange(on, word(0), address(1), false)],
  "OwnershipTransferred(address,address)": handover("owner"),
  "OwnershipTransferStarted(address,address)": (on, { address }) => [appointment(on, "next-owner", address(1))],
  "AdminChanged(address,address)": handover("admin"),
  "NewAdmin(address,address)": handover("admin"),
  "NewAdmin(address)": handover("admin", 0),
  "NewPendingAdmin(address,address)": handover("next-admin"),
  "NewPendingAdmin(address)": handover("next-admin", 0),
  "TimelockChange(address,address)": handover("timelock"),
  "ProposalGuardianSet(address,address)": handover("guardian"),
  "NewPauseGuardian(address,address)": handover("guardian"),
  "MinterChanged(address,address)": handover("minter"),
  "AddedOwner(address)": handover("signer", 0),
  "RemovedOwner(address)": (on, { address }) => [dismissal(on, "signer", address(0))],
  "EnabledModule(address)": handover("module", 0),
  "DisabledModule(address)": (on, { address }) => [dismissal(on, "module", address(0))],
  "Upgraded(address)": (on, { address }) => [upgradeOf(on, address(0))],
  "BeaconUpgraded(address)": (on, { address }) => [upgradeOf(on, address(0))],
  "NewImplementation(address,address)": (on, { address }) => [upgradeOf(on, address(1))],
  "DelegateChanged(address,address,address)": (on, { address }, treasury) =>
    address(0) === treasury ? [{ kind: "delegate", on, accounts: [address(2)] }] : [],
};
const READERS = new Map(Object.entries(EVENTS).map(([signature, reader]) => [id(signature), reader]));

function argumentsOf({ topics, data }: SimulatedLog): bigint[] {
  const length = Math.min(WORDS_READ, Math.floor((data.length - 2) / 64));
  return [...topics.slice(1).map(BigInt), ...Array.from({ length }, (_, at) => wordAt(data, at))];
}

const addressAt = (words: bigint[], at: number) => toAddress(words[at] ?? 0n) ?? ZERO_ADDRESS;

/** The changes of control and code that contracts say they underwent. */
export function controlsInLogs(logs: SimulatedLog[], treasury: Address): Control[] {
  return logs.flatMap((log): Control[] => {
    const [topic = ""] = log.topics;
    if (topic === TRANSFER) return [];
    const words = argumentsOf(log);
    const reader = READERS.get(topic);
    const args = { word: (at: number) => toBeHex(words[at] ?? 0n, 32), address: (at: number) => addressAt(words, at) };
    if (reader) return reader(log.address, args, treasury);
    const name = shapedEvent(topic);
    // A word this small is a flag or a count.
    const accounts = words.flatMap((word) => (word < 2n ** 64n ? [] : (toAddress(word) ?? [])));
    return name
      ? [{ kind: "shape", on: log.address, concern: concernOfName(name) ?? "control", names: [name], accounts }]
      : [];
  });
}

function approvalIn(log: SimulatedLog): Spend {
  const words = argumentsOf(log);
  const [number = 0n] = words.slice(2);
  const parties = { asset: log.address, from: addressAt(words, 0), to: addressAt(words, 1), approval: true } as const;
  if (log.topics[0] === APPROVAL_FOR_ALL) {
    return { ...parties, standard: "erc721", amount: number ? MaxUint256 : 0n, tokenId: null };
  }
  const isNft = log.topics.length === 4;
  return {
    ...parties,
    standard: isNft ? "erc721" : "erc20",
    amount: isNft ? 1n : number,
    tokenId: isNft ? number : null,
  };
}

function transfersIn(log: SimulatedLog): Spend[] {
  const isCurrency = CURRENCY_LOGGERS.includes(log.address);
  return wellFormedMovesOf(log).flatMap(({ from, to, amount, tokenId }): Spend[] => {
    const token = log.topics[0] !== TRANSFER ? "erc1155" : tokenId === null ? "erc20" : "erc721";
    const [asset, standard] = isCurrency ? (["native", "native"] as const) : ([log.address, token] as const);
    return from && to ? [{ asset, standard, from, to, amount, tokenId }] : [];
  });
}

/** Every transfer, and the approvals that stand at the end. */
export function movementsInLogs(logs: SimulatedLog[]): Spend[] {
  const withTopic = (...topics: Hex[]) => logs.filter((log) => topics.includes(log.topics[0] ?? ""));
  const approvals = withTopic(APPROVAL, APPROVAL_FOR_ALL).map(approvalIn);
  const lasting = new Map(approvals.map((each) => [[each.asset, each.from, each.tokenId ?? each.to].join(), each]));
  // A node that follows both rules would log each transfer of its currency twice.
  const [logger] = CURRENCY_LOGGERS.filter((address) => logs.some((log) => log.address === address));
  const transfers = withTopic(TRANSFER, SINGLE, BATCH).filter(
    ({ address }) => address === logger || !CURRENCY_LOGGERS.includes(address),
  );
  const granted = [...lasting.values()].filter(({ to }) => to !== ZERO_ADDRESS);
  return [...transfers.flatMap(transfersIn), ...granted].filter(({ amount }) => amount > 0n);
}
