import { createContext } from "preact";
import { useContext } from "preact/hooks";
import type { Action } from "../chat-server/actions.ts";
import type { View } from "../chat-server/view.ts";
import type { Seat } from "./api.ts";
import type { Prefill } from "./typed-command.ts";

/** What every part of the page can read and do. */
export interface Chat {
  view: View;
  /** Why the last action failed. */
  refusal?: string;
  /** Resolves to whether it succeeded. A refusal or a form is shown by the page itself. */
  act(action: Action): Promise<boolean>;
  move(seat: Seat): void;
  /** Puts a command in the composer, or with no name takes it out. */
  compose(command?: string, prefill?: Prefill): void;
}

export const ChatContext = createContext<Chat | undefined>(undefined);

export function useChat(): Chat {
  const chat = useContext(ChatContext);
  if (!chat) throw new Error("useChat needs a ChatContext above it.");
  return chat;
}
