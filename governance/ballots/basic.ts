import { Refusal } from "../refusal.ts";
import type { Ballot, BallotType, Option } from "./ballot.ts";
import { howToChoose, optionsMeant } from "./options.ts";
import { singleChoice } from "./single-choice.ts";
export const BASIC_CHOICES = ["for", "against", "abstain"] as const;

export type BasicChoice = (typeof BASIC_CHOICES)[number];

export type BasicTally = Record<BasicChoice, bigint>;

export const BASIC_LABELS: Record<BasicChoice, string> = { for: "For", against: "Against", abstain: "Abstain" };

const HOW_TO_CHOOSE = "Choose for, against or abstain.";

export const basicOptions = (choices: readonly BasicChoice[] = BASIC_CHOICES): Option[] =>
  choices.map((id) => ({ id, label: BASIC_LABELS[id] }));

export const isBasicChoice = (choice: string): choice is BasicChoice => BASIC_CHOICES.some((one) => one === choice);

/** Whether its options are For, Against and Abstain in Gavel's own words. Any other label is a proposer's. */
export const hasUsualLabels = ({ options }: Pick<Ballot, "options">) =>
  options.every(({ id, label }) => isBasicChoice(id) && label === BASIC_LABELS[id]);

/** For or Against, and mostly Abstain. Unlike any other ballot, it passes or is defeated. */
export const basic: BallotType = {
  ...singleChoice,

  // Abstain is understood where it is not offered too, so that the refusal can say so.
  read(ballot, typed) {
    // A proposer's labels come first: theirs may call the second option "For".
    if (!hasUsualLabels(ballot) && optionsMeant(ballot, typed).length > 0) return singleChoice.read(ballot, typed);
    const [option] = optionsMeant({ ...ballot, options: basicOptions() }, typed);
    if (!option) throw new Refusal(hasUsualLabels(ballot) ? HOW_TO_CHOOSE : howToChoose(ballot));
    return option.id;
  },

  whyNot({ options }, choice) {
    if (options.some(({ id }) => id === choice)) return null;
    return choice === "abstain" ? "This DAO has no Abstain. Vote For or Against." : HOW_TO_CHOOSE;
  },
};
