import type { Progress, Signer, Step, WayBack } from "../../../governance/signing/signing.ts";
import type { Problem } from "../request.ts";
import type { Wallet } from "../wallets/provider.ts";
import type { Pending } from "./pending.ts";

/** Where the member is on the way from opening a link to its confirmation. */
export type Stage =
  | { name: "connect" }
  | { name: "enter-address" }
  /** The server or the wallet has the next move. */
  | { name: "busy"; label: string; inWallet: boolean }
  | { name: "ready"; step: Step }
  /**
   * Refused, failed or on the wrong chain. `canPay`: a free step went wrong, and a paid one may not.
   * `refused`: the server turned this account down, and would again.
   */
  | { name: "stopped"; retryLabel: string; canPay: boolean; refused: boolean }
  /** `held`: for a step that another page gave to the wallet. */
  | { name: "waiting"; pending?: Pending; held?: boolean }
  /** Done, or never to be. `othersMay`: another account can still use the link. */
  | { name: "ended"; othersMay: boolean; back?: WayBack[] };

/** The latest news, shown above the stage's controls and read out by screen readers. */
export interface Notice {
  tone: "info" | "waiting" | "success" | "warning" | "danger";
  title?: string;
  text: string;
  explorerUrl?: string;
  receipt?: string;
}

export interface FlowState {
  stage: Stage;
  notice?: Notice;
  wallet?: Wallet;
  signer?: Signer;
  /** No wallet: the member typed an address, and copies each step to a tool of their own. */
  ownTool?: boolean;
}

const PROGRESS_NOTICES = {
  waiting: { tone: "waiting", title: "Waiting" },
  continue: { tone: "success" },
  confirmed: { tone: "success", title: "Confirmed" },
  failed: { tone: "danger", title: "Failed" },
} as const;

/** The server's word on a step, as news. */
export function noticeOf({ state, message, explorerUrl, receipt, title, over }: Progress): Notice {
  const tone = over && state === "failed" ? "warning" : PROGRESS_NOTICES[state].tone;
  return {
    ...PROGRESS_NOTICES[state],
    ...(title && { title }),
    tone,
    text: message,
    explorerUrl,
    ...(receipt && { receipt }),
  };
}

export function warning(text: string): Notice {
  return { tone: "warning", text };
}

/** Where a step's last word leaves the page, unless it is worth another try. */
export function endOf({ state, over, back }: Progress): Stage | null {
  return state === "confirmed" || over ? { name: "ended", othersMay: over === "account", back } : null;
}

export function isUnderWay({ state }: Progress): boolean {
  return state === "waiting" || state === "continue";
}

export function progressDespite({ problem, passing }: Problem): Progress {
  if (!passing) return { state: "failed", message: problem };
  return {
    state: "waiting",
    message: "Gavel is not answering at the moment. Nothing is lost: this page keeps trying.",
  };
}

/** Whether a member who agreed to one step has agreed to the other. Tickets, nonces and deadlines may differ. */
export function readsTheSame(one: Step, other: Step): boolean {
  const gist = (step: Step) => [
    step.kind,
    step.label,
    step.note,
    step.kind === "transaction" && [step.to, step.value, step.data],
  ];
  return JSON.stringify(gist(one)) === JSON.stringify(gist(other));
}
