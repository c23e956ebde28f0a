import { z } from "zod";
import { Refusal } from "../../governance/refusal.ts";
import type { Member, Reply } from "../discord/driver/member.ts";
import type { Choice } from "../discord/schemas/command.ts";
import type { Modal } from "../discord/schemas/components.ts";
import type { ChatControls } from "./view.ts";

const YEAR = 365 * 86_400;

const file = z
  .object({ name: z.string(), contentType: z.string().optional(), base64: z.base64() })
  .transform(({ base64, ...rest }) => ({ ...rest, data: Buffer.from(base64, "base64") }));
const options = z.record(z.string(), z.union([z.string(), file]));
const picked = z.array(z.string());

/** What the page can ask for on a member's behalf. */
export const action = z.discriminatedUnion("do", [
  z.object({ do: z.literal("say"), text: z.string() }),
  z.object({ do: z.literal("command"), name: z.string(), options }),
  z.object({ do: z.literal("autocomplete"), name: z.string(), focused: z.string(), options }),
  z.object({ do: z.literal("click"), message: z.string(), customId: z.string() }),
  z.object({ do: z.literal("select"), message: z.string(), customId: z.string(), picked }),
  z.object({ do: z.literal("submit"), fields: z.record(z.string(), z.union([z.string(), picked])) }),
  z.object({ do: z.literal("advance"), seconds: z.int().min(1).max(YEAR) }),
  z.object({ do: z.literal("advance-to-deadline") }),
]);

export type Action = z.input<typeof action>;

/** What an action gives back. Messages reach the page through its view instead. */
export interface Outcome {
  modal?: Modal;
  choices?: Choice[];
}

/** Returns the function that carries out actions. It remembers the form that each member has open. */
export function createPerformer(controls: ChatControls) {
  const openForms = new Map<Member, Reply>();

  async function outcomeOf(member: Member, pending: Promise<Reply>): Promise<Outcome> {
    const reply = await pending;
    if (reply.modal) openForms.set(member, reply);
    return { modal: reply.modal };
  }

  return async (member: Member, channelId: string, it: z.output<typeof action>): Promise<Outcome> => {
    const channel = { id: channelId };
    switch (it.do) {
      case "say":
        member.say(channel, it.text);
        return {};
      case "command":
        return outcomeOf(member, member.command(channel, it.name, it.options));
      case "autocomplete":
        return { choices: await member.autocomplete(channel, it.name, it.focused, it.options) };
      case "click":
        return outcomeOf(member, member.click({ id: it.message, channelId }, it.customId));
      case "select":
        return outcomeOf(member, member.select({ id: it.message, channelId }, it.picked, it.customId));
      case "submit": {
        const form = openForms.get(member);
        if (!form) throw new Refusal("That form is no longer open. Run its command again.");
        return outcomeOf(member, member.submit(form, it.fields));
      }
      case "advance":
        await controls.advance(it.seconds);
        return {};
      case "advance-to-deadline": {
        const deadline = await controls.nextDeadline();
        if (!deadline) throw new Refusal("No proposal is waiting for a deadline.");
        // A vote is still open in the very second of its deadline.
        await controls.advance(Math.max(0, Math.ceil(deadline.at - (await controls.now()))) + 1);
        return {};
      }
    }
  };
}
