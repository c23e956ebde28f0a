import type { ContractReader } from "../abi.ts";

/** Kinds of DAO that Gavel can tell but not follow, each with sets of getters of which a contract has to have one whole. */
const UNSUPPORTED: Record<string, string[][]> = {
  "an Aragon voting plugin": [
    ["getVotingToken()", "supportThreshold()"],
    ["dao()", "pluginType()"],
  ],
  "an Aragon DAO": [
    ["daoURI()", "getTrustedForwarder()"],
    ["kernel()", "appId()"],
    ["acl()", "APP_BASES_NAMESPACE()"],
  ],
  "a Moloch DAO": [
    ["sharesToken()", "lootToken()"],
    ["summoningTime()", "periodDuration()"],
  ],
};

/** What a contract is, if it is one of those. A Moloch would otherwise pass for a Bravo. */
export async function unsupportedKind(contract: ContractReader): Promise<string | null> {
  const answers = async ([first = "", second = ""]: string[]) => (await contract.has(first)) && contract.has(second);
  for (const [kind, marks] of Object.entries(UNSUPPORTED)) {
    if ((await Promise.all(marks.map(answers))).includes(true)) return kind;
  }
  return null;
}
