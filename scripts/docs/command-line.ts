import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

const MAIN = fileURLToPath(new URL("../../cli/main.ts", import.meta.url));

/** From the program itself, which runs as soon as it is imported. In a pipe it wraps at a fixed width. */
async function helpOf(...words: string[]): Promise<string> {
  return (await promisify(execFile)(process.execPath, [MAIN, ...words, "--help"])).stdout;
}

/** Without blank lines, and without the option that prints it. */
const trimmed = (help: string) =>
  help
    .replace(/^Usage: /, "")
    .replace(/^ +-h, --help.*$|^(Arguments|Options):$/gm, "")
    .replace(/\n+/g, "\n")
    .replace(" [options]", "")
    .trim();

/** The blocks that describe every command of `gavel`. */
export async function commandLine(): Promise<string[]> {
  const listed = (await helpOf()).split("\nCommands:\n")[1] ?? "";
  const names = listed.match(/(?<=^ {2})(?!help )[a-z][\w-]*/gm);
  if (!names) throw new Error("`gavel --help` lists no commands.");
  const helps = await Promise.all(names.map((name) => helpOf(name)));
  return [
    "## The command line",
    "In a clone, type `npx gavel` for `gavel`. Run it in the folder that has `.env`.",
    ["```text", helps.map(trimmed).join("\n\n"), "```"].join("\n"),
  ];
}
