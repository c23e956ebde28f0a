import { commandLine } from "./command-line.ts";
import { GENERATED, page } from "./markdown.ts";
import { envExample, settingsPage } from "./settings.ts";
import { slashCommands } from "./slash-commands.ts";

/** Each file that is made from the code, by its path in the repository. */
export const GENERATED_FILES: Record<string, () => string | Promise<string>> = {
  "docs/commands.md": async () => page("# Commands", GENERATED, ...slashCommands(), ...(await commandLine())),
  "docs/settings.md": settingsPage,
  ".env.example": envExample,
};
