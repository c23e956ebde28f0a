import { exec } from "node:child_process";
import { globSync, lstatSync, readdirSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

export const MOST_INSTALLED_BYTES = 250e6;

const CHECKOUT = fileURLToPath(new URL("../..", import.meta.url));
const OF_THIS_RUN = /^npm_(package|lifecycle|config_(local_prefix|user_agent|allow_scripts))|^NODE_(?!EXTRA_CA_CERTS)/;

/** The environment as a user has it: with the machine's own Node, and not the one that npm scripts run on. */
export const USERS_ENV = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !OF_THIS_RUN.test(name))),
  PATH: (process.env.PATH ?? "")
    .split(delimiter)
    .filter((folder) => !folder.includes("node_modules"))
    .join(delimiter),
};

export const asUser = (command: string, cwd: string) => promisify(exec)(command, { cwd, env: USERS_ENV });

/** Packs the built checkout, and installs that in an empty folder. Returns its node_modules. */
export async function installPacked(project: string): Promise<string> {
  writeFileSync(join(project, "package.json"), "{}");
  await asUser(`npm pack --ignore-scripts --pack-destination "${project}"`, CHECKOUT);
  await asUser(`npm install --prefer-offline --no-audit ./${globSync("*.tgz", { cwd: project })[0]}`, project);
  return join(project, "node_modules");
}

/** As `du` counts: whole blocks, and a file with several hard links once. */
export function bytesOnDisk(folder: string): number {
  const paths = ["", ...readdirSync(folder, { recursive: true, encoding: "utf8" })];
  const files = paths.map((path) => lstatSync(join(folder, path), { bigint: true }));
  const blocks = new Map(files.map(({ ino, blocks }) => [ino, Number(blocks)]));
  return 512 * blocks.values().reduce((sum, each) => sum + each, 0);
}
