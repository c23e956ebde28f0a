import { z } from "zod";
import { SETTING_GROUPS } from "../../cli/config.ts";
import { deploySettings } from "../../cli/deploy/settings.ts";
import { notes } from "../../cli/setting-notes.ts";
import { code, GENERATED, page, table } from "./markdown.ts";

/** A setting's note, with the default that its schema really applies. */
export function describeSetting(name: string, schema: z.ZodType) {
  const note = notes.get(schema);
  if (!note) throw new Error(`${name} has no description. End its definition with .register(notes, { about }).`);
  if (schema instanceof z.ZodDefault && !note.unset)
    throw new Error(`${name} hides its default. Give it as text with .prefault(), or say in \`unset\` what it is.`);
  const usual = schema instanceof z.ZodPrefault ? String(schema.def.defaultValue) : null;
  return { name, ...note, usual, required: !schema.safeParse(undefined).success };
}

type Setting = ReturnType<typeof describeSetting>;

const groups = () =>
  Object.entries({ ...SETTING_GROUPS, Deploying: deploySettings }).map(([title, shape]) => ({
    title,
    settings: Object.entries<z.ZodType>(shape).map(([name, schema]) => describeSetting(name, schema)),
  }));

function rowOf({ name, about, page, usual, unset, required }: Setting): string[] {
  const fallback = usual === null ? (unset ?? (required ? "Required" : "None")) : code(usual);
  return [page ? `[${code(name)}](${page})` : code(name), fallback, about];
}

export function settingsPage(): string {
  return page(
    "# Settings",
    GENERATED,
    `Gavel reads its settings from the environment, and takes any that are missing from \`.env\` in the working folder.
[\`.env.example\`](../.env.example) is a starting point. A blank setting counts as left out, and a change needs a restart.`,
    ...groups().flatMap(({ title, settings }) => [
      `## ${title}`,
      table(["Setting", "Default", "Meaning"], settings.map(rowOf)),
    ]),
  );
}

function entryOf({ name, about, page, usual, unset, required }: Setting): string {
  const more = [unset && unset !== "None" && `Default: ${unset}.`, page && `See docs/${page}`]
    .filter(Boolean)
    .join(" ");
  const comments = [`${about}.`, more].filter(Boolean).map((text) => `# ${text.replaceAll("`", "")}`);
  return [...comments, required ? `${name}=` : `# ${name}=${usual ?? ""}`].join("\n");
}

export function envExample(): string {
  const blocks = [
    `# Copy this file to .env. Fill in DISCORD_TOKEN, and remove the # before any other setting that you give.
# \`gavel doctor\` checks them. \`npm run docs\` writes this example from the code.`,
    ...groups().flatMap(({ title, settings }) => [`# --- ${title} ---`, ...settings.map(entryOf)]),
  ];
  return `${blocks.join("\n\n")}\n`;
}
