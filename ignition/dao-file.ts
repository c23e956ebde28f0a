import type { z } from "zod";
import type { Address } from "../governance/hex.ts";
import { Refusal } from "../governance/refusal.ts";
import { checkPlan } from "./check-plan.ts";
import { type DaoFile, daoSchema } from "./dao-schema.ts";
import { readMembership } from "./membership.ts";
import type { DaoPlan } from "./plan.ts";
import { gatherProblems, type Locate, type Problems } from "./problems.ts";
import { addressAt, amountAt, durationAt, type Reading } from "./values.ts";

export interface DaoFileOptions extends Partial<Pick<Reading, "choices" | "onList" | "resolve">> {
  /** The founding member, unless the file lists others. */
  deployer: Address;
  /** The bytes of a CSV file that the DAO file names. */
  readFile?: (name: string) => Uint8Array;
  locate?: Locate;
  /** The decimals of a staked ERC-20, which the threshold is counted in. */
  assetDecimals?: number;
}

/** The longest name that an EIP-712 domain of OpenZeppelin's can hold. */
const MAX_NAME_BYTES = 31;

/** Checks a parsed DAO file and fills in its defaults. Refuses with every problem it finds, each with its place. */
export function parseDaoFile(json: unknown, options: DaoFileOptions): DaoPlan {
  const { deployer, readFile = refuseFiles, locate, assetDecimals = 18 } = options;
  const { choices = {}, onList = () => {}, resolve = refuseNames } = options;
  const problems = gatherProblems(locate);
  const reading = { problems, deployer: deployer.toLowerCase(), readFile, choices, onList, resolve };
  const file = checkShape(problems, json);

  const decimals = { token: 18, nft: 0, stake: assetDecimals, members: 0 }[file.membership.kind];
  const voting = readVoting(reading, file, decimals);
  const timelock = { delay: durationAt(reading, ["timelock", "delay"], file.timelock?.delay ?? "2 days") };
  const plan = {
    name: readName(problems, file.name),
    membership: readMembership(reading, file, voting.period + timelock.delay),
    decimals,
    voting,
    timelock,
    guardian: file.guardian === undefined ? null : addressAt(reading, ["guardian"], file.guardian),
  };
  problems.refuseIfAny();
  checkPlan(problems, plan);
  problems.refuseIfAny();
  return plan;
}

function checkShape(problems: Problems, json: unknown): DaoFile {
  const { error } = daoSchema.safeParse(json, { reportInput: true });
  for (const issue of error?.issues ?? []) noteIssue(problems, issue, []);
  problems.refuseIfAny();
  return daoSchema.parse(json);
}

function noteIssue(problems: Problems, issue: z.core.$ZodIssue, parent: PropertyKey[]): void {
  const path = [...parent, ...issue.path];
  // Where a list is wrong inside, say what is wrong there, not that it is no file name either.
  const inside = issue.code === "invalid_union" ? issue.errors.flat().filter((inner) => inner.path.length > 0) : [];
  if (inside.length > 0) {
    for (const inner of inside) noteIssue(problems, inner, path);
  } else if (issue.code === "unrecognized_keys") {
    for (const key of issue.keys) {
      problems.add([...path, key], `"${key}" is an unknown key here. Check its spelling against docs/launch.md.`);
    }
  } else {
    problems.add(path, issue.input === undefined ? `"${String(path.at(-1))}" is missing. Add it.` : issue.message);
  }
}

function readName(problems: Problems, given: string): string {
  const name = given
    .trim()
    .replace(/\p{Zs}+/gu, " ")
    .normalize();
  const bytes = Buffer.byteLength(name);
  if (name.includes("\uFFFD")) {
    problems.add(["name"], "A letter of the name is in an unknown encoding. Save the file as UTF-8.");
  } else if (bytes === 0 || /\p{Cc}/u.test(name)) {
    problems.add(["name"], "Give the DAO a name on one line.");
  } else if (bytes > MAX_NAME_BYTES) {
    problems.add(["name"], `The name takes ${bytes} bytes, and the contracts hold ${MAX_NAME_BYTES}. Shorten it.`);
  }
  return name;
}

function readVoting(reading: Reading, { voting = {}, membership }: DaoFile, decimals: number): DaoPlan["voting"] {
  const { kind, symbol } = membership;
  const quorum = voting.quorum ?? (kind === "members" ? 50 : 10);
  const threshold = voting.threshold ?? (kind === "stake" && decimals >= 2 ? "0.01" : 1);
  return {
    delay: durationAt(reading, ["voting", "delay"], voting.delay ?? "1 day"),
    period: durationAt(reading, ["voting", "period"], voting.period ?? "7 days"),
    quorum: Number(amountAt(reading, ["voting", "quorum"], quorum, { decimals: 0, symbol: "%" })),
    threshold: amountAt(reading, ["voting", "threshold"], threshold, { decimals, symbol }),
    rule: voting.rule ?? "simple-majority",
    earlyClose: voting.earlyClose ?? false,
    lateQuorumExtension: durationAt(reading, ["voting", "lateQuorumExtension"], voting.lateQuorumExtension ?? 0),
  };
}

function refuseFiles(name: string): never {
  throw new Refusal(`${name} cannot be read from here. List the addresses in the DAO file itself.`);
}

function refuseNames(name: string): never {
  throw new Refusal(`${name} cannot be looked up from here. Write its address.`);
}
