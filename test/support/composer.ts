import { expect } from "vitest";

/** The composer on a page, by what a member sees there. */
export function composerOn(page) {
  const action = (number) => page.getByRole("group", { name: `Action ${number}`, exact: true });
  return {
    action,
    title: page.getByLabel("Title"),
    text: page.getByLabel("Text, in Markdown"),
    add: (kind) => page.getByRole("button", { name: kind, exact: true }).click(),
    status: () => expect.poll(() => page.getByRole("status").textContent()),
    outlook: () => expect.poll(() => page.getByRole("region", { name: "What it would do" }).textContent()),

    async fill(number, fields) {
      for (const [label, value] of Object.entries(fields))
        await action(number).getByLabel(label, { exact: true }).fill(value);
    },
  };
}

export const upload = (within, label, name, content) =>
  within.getByLabel(label).setInputFiles({ name, mimeType: "text/plain", buffer: Buffer.from(content) });
