import { useState } from "preact/hooks";
import type { Action, Outcome } from "../chat-server/actions.ts";
import type { Modal } from "../discord/schemas/components.ts";
import { call, type Seat } from "./api.ts";
import { ChatContext } from "./chat.ts";
import { Composer } from "./composer.tsx";
import { Messages } from "./messages.tsx";
import { ModalForm } from "./modal-form.tsx";
import { ChannelList, MemberSwitch } from "./sidebar.tsx";
import { TimeControl } from "./time-control.tsx";
import type { Prefill } from "./typed-command.ts";
import { useActingAs, useSeat } from "./use-seat.ts";
import { useView } from "./use-view.ts";

/** The whole page. */
export function App() {
  const [seat, setSeat] = useSeat();
  const [composing, setComposing] = useState<{ name?: string; prefill?: Prefill }>({});
  const [modal, setModal] = useState<Modal>();
  const [refusal, setRefusal] = useState<string>();
  const { view, problem } = useView(seat);
  useActingAs(view?.member.name);
  if (!view) return <p class="empty">{problem ?? "Opening the sandbox…"}</p>;

  const here = { member: view.member.id, channel: view.channel.id };

  async function act(action: Action): Promise<boolean> {
    setRefusal(undefined);
    try {
      const outcome = await call<Outcome>("act", here, action);
      if (outcome.modal) setModal(outcome.modal);
      return true;
    } catch (error) {
      setRefusal((error as Error).message);
      return false;
    }
  }

  function move(to: Seat) {
    setRefusal(undefined);
    setSeat({ ...here, ...to });
  }

  const compose = (name?: string, prefill?: Prefill) => setComposing({ name, prefill });
  const command = view.commands.find(({ name }) => name === composing.name);
  const alert = problem ?? (modal ? undefined : refusal);
  return (
    <ChatContext.Provider value={{ view, refusal, act, move, compose }}>
      <header class="banner">
        <strong>Gavel sandbox</strong>
        <span>Local stand-ins for Discord and the rest. Nothing here is real.</span>
      </header>
      <aside>
        <h1>{view.guildName}</h1>
        <ChannelList />
        <MemberSwitch />
      </aside>
      <main>
        <header>
          <h2 class={view.channel.kind}>{view.channel.name}</h2>
          <TimeControl />
        </header>
        <Messages key={`${here.member} ${here.channel}`} />
        {alert && <p role="alert">{alert}</p>}
        {view.channel.kind !== "forum" && <Composer command={command} prefill={composing.prefill} />}
      </main>
      {modal && <ModalForm key={modal.custom_id} modal={modal} onClose={() => setModal(undefined)} />}
    </ChatContext.Provider>
  );
}
