import { execFileSync } from "node:child_process";
import { createRequire } from "node:module";

const BIOME = createRequire(import.meta.url).resolve("@biomejs/biome/bin/biome");

export const GENERATED = "<!-- `npm run docs` writes this page from the code. Do not edit it. -->";

export const code = (text: string) => `\`${text}\``;

export function table(head: string[], rows: string[][]): string {
  const line = (cells: string[]) => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
  return [line(head), `|${"---|".repeat(head.length)}`, ...rows.map(line)].join("\n");
}

/** The blocks as one page, laid out as `npm run lint` wants it. */
export function page(...blocks: string[]): string {
  const input = blocks.join("\n\n");
  return execFileSync(process.execPath, [BIOME, "format", "--stdin-file-path=page.md"], { input, encoding: "utf8" });
}
