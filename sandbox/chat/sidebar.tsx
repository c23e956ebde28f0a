import { Avatar } from "./avatar.tsx";
import { useChat } from "./chat.ts";

/** The channels, the threads of the one that is open, and the member's DMs. */
export function ChannelList() {
  const { view, move } = useChat();
  const open = view.channel.parentId ?? view.channel.id;
  return (
    <nav aria-label="Channels">
      {view.channels
        .filter(({ parentId }) => !parentId || parentId === open)
        .map(({ id, name, kind, messageCount }) => (
          <button
            key={id}
            type="button"
            class={kind}
            aria-current={id === view.channel.id}
            onClick={() => move({ channel: id })}
          >
            {kind === "dm" ? "Direct messages" : name}
            {kind === "dm" && messageCount > 0 && <span class="tag">{messageCount}</span>}
          </button>
        ))}
    </nav>
  );
}

/** Chooses whose eyes, commands and wallet the page uses. */
export function MemberSwitch() {
  const { view, move } = useChat();
  return (
    <section class="members" aria-label="Act as">
      <h3>Act as</h3>
      {view.members.map(({ id, name, wallet, roles }) => (
        <button key={id} type="button" aria-pressed={id === view.member.id} onClick={() => move({ member: id })}>
          <Avatar name={name} />
          <span>
            {name} <Roles names={roles} />
            <small>{`${wallet.slice(0, 6)}…${wallet.slice(-4)}`}</small>
          </span>
        </button>
      ))}
    </section>
  );
}

export function Roles({ names = [] }: { names?: string[] }) {
  return names.map((name) => (
    <span key={name} class="tag role">
      {name}
    </span>
  ));
}
