import { execFile } from "node:child_process";
import { subscribe, unsubscribe } from "node:diagnostics_channel";
import { globSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { ApplicationCommandOptionType as OptionType } from "discord.js";
import { Interface } from "ethers";

export interface CommandOption {
  type: string;
  required: boolean;
  choices?: (string | number)[];
}

/** All that people and their scripts have come to rely on. */
export interface Surface {
  /** The options of each slash command, such as `dao add`. */
  commands: Record<string, Record<string, CommandOption>>;
  cli: string[];
  routes: string[];
  settings: string[];
  package: string[];
  abis: Record<string, string[]>;
}

const readJson = (file: string) => JSON.parse(readFileSync(file, "utf8"));

/** From the definitions that the bot has registered with Discord. */
export function commandsOf(definitions, above: string[] = []): Surface["commands"] {
  const entries = definitions.flatMap(({ name, options = [] }) => {
    const branches = options.some(({ type }) => [OptionType.Subcommand, OptionType.SubcommandGroup].includes(type));
    if (branches) return Object.entries(commandsOf(options, [...above, name]));
    const described = options.map(({ name, type, required = false, choices }) => [
      name,
      { type: OptionType[type], required, ...(choices?.length && { choices: choices.map(({ value }) => value) }) },
    ]);
    return [[[...above, name].join(" "), Object.fromEntries(described)]];
  });
  return Object.fromEntries(entries);
}

/** Each command's usage and each of its flags, as `--help` gives them: `gavel deploy --chain <value>`. */
export async function cliOf(root: string, words: string[] = []): Promise<string[]> {
  const args = [join(root, "cli/gavel.ts"), ...words, "--help"];
  const { stdout } = await promisify(execFile)(process.execPath, args, { env: {} });
  const terms = (heading: string) =>
    stdout
      .split(`\n${heading}:\n`)[1]
      ?.split("\n\n")[0]
      .match(/(?<=^ {2})\S+( \S+)*/gm);
  const required = /^Usage: .*/.exec(stdout)[0].match(/<.+?>/g) ?? [];
  const flags = (terms("Options") ?? []).flatMap((term) =>
    term.match(/(?<!\S)-[\w-]+/g).map((flag) => (term.includes("<") ? [flag, "<value>"] : [flag])),
  );
  const commands = (terms("Commands") ?? []).map((term) => term.split(" ")[0]).filter((name) => name !== "help");
  const below = await Promise.all(commands.map((name) => cliOf(root, [...words, name])));
  const own = [required.map(() => "<value>"), ...flags].map((rest) => ["gavel", ...words, ...rest].join(" "));
  return [...own, ...below.flat()];
}

/** The routes that are added while `start` runs. A parameter's name is no part of a URL, so it is left out. */
export async function routesOf(start: () => Promise<unknown>): Promise<string[]> {
  const routes = new Set<string>();
  const watch = ({ fastify }) =>
    fastify.addHook("onRoute", ({ method, url }) => {
      for (const one of [method].flat()) if (one !== "HEAD") routes.add(`${one} ${url.replace(/:\w+/g, ":_")}`);
    });
  subscribe("fastify.initialization", watch);
  await start().finally(() => unsubscribe("fastify.initialization", watch));
  return [...routes].sort();
}

/** The variables that `gavel start` and `gavel deploy` look at, given an environment that both accept. */
export async function settingsOf(root: string, env: Record<string, string>): Promise<string[]> {
  const load = (file: string) => import(pathToFileURL(join(root, file)).href);
  const names = new Set<string>();
  const watched = new Proxy(
    { ...env, DEPLOYER_PRIVATE_KEY: `0x${"11".repeat(32)}` },
    {
      get(target, name: string) {
        names.add(name);
        return target[name];
      },
    },
  );
  (await load("cli/config.ts")).readConfig(watched);
  (await load("cli/deploy/settings.ts")).readSettings(watched);
  return [...names].sort();
}

export function packageOf(root: string): string[] {
  const { name, bin, exports } = readJson(join(root, "package.json"));
  return [
    ...Object.keys(bin).map((it) => `bin ${it}`),
    ...Object.keys(exports).map((it) => `import ${join(name, it)}`),
  ];
}

/** Of the contracts that can be deployed. Those in tools/ only ever run inside one of Gavel's own calls. */
export function abisOf(root: string): Surface["abis"] {
  const exclude = ["contracts/test", "contracts/tools"];
  const files = globSync("**/*.sol/*.json", { cwd: join(root, "artifacts"), exclude }).sort();
  const artifacts = files.map((file) => readJson(join(root, "artifacts", file)));
  const deployable = artifacts.filter(({ abi, bytecode }) => abi.length > 0 && bytecode !== "0x");
  return Object.fromEntries(deployable.map(({ contractName, abi }) => [contractName, new Interface(abi).format(true)]));
}
