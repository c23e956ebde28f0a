import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { mkdir, mkdtemp, readdir, rename, rm, stat, writeFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { promisify } from "node:util";
import { Refusal } from "../governance/refusal.ts";

export interface Locked {
  version?: string;
  integrity?: string;
  dependencies?: Record<string, string>;
  optionalDependencies?: Record<string, string>;
  peerDependencies?: Record<string, string>;
  peerDependenciesMeta?: Record<string, { optional?: boolean }>;
  [other: string]: unknown;
}

/** A package-lock.json. */
export interface Lock {
  lockfileVersion: number;
  packages: Record<string, Locked>;
}

interface Install {
  lock: Lock;
  folder: string;
  /** A package with a native part. npm counts such a part as optional, and says nothing when it fails to arrive. */
  native: string;
  env: Record<string, string | undefined>;
}

/** What npm needs to run and to reach its registry. Gavel's settings, which hold keys, are not among them. */
const FOR_NPM =
  /^(PATH|PATHEXT|HOME|USERPROFILE|(LOCAL)?APPDATA|SYSTEMROOT|COMSPEC|TE?MP|TMPDIR|(HTTPS?|NO)_PROXY|SSL_CERT_(FILE|DIR)|NODE_(EXTRA_CA_CERTS|AUTH_TOKEN)|NPM_(TOKEN|CONFIG_.*)|(ASDF|MISE|VOLTA)_.*)$/i;
const NPM_CI = [
  "ci",
  "--ignore-scripts",
  "--include=optional",
  "--global=false",
  "--no-audit",
  "--no-fund",
  "--no-update-notifier",
  "--prefer-offline",
  "--fetch-retry-maxtimeout=2000",
  "--fetch-retry-mintimeout=1000",
  "--loglevel=error",
];
const UNFINISHED = "unfinished-";
const ABANDONED_AFTER_MS = 24 * 3_600_000;

const run = promisify(execFile);

async function removeAbandoned(cache: string): Promise<void> {
  for (const name of (await readdir(cache)).filter((one) => one.startsWith(UNFINISHED))) {
    const { mtimeMs } = await stat(join(cache, name)).catch(() => ({ mtimeMs: Date.now() }));
    if (Date.now() - mtimeMs > ABANDONED_AFTER_MS) await rm(join(cache, name), { recursive: true, force: true });
  }
}

async function stage({ lock, folder }: Install): Promise<string> {
  const cache = dirname(folder);
  try {
    await mkdir(cache, { recursive: true, mode: 0o700 });
    await removeAbandoned(cache);
    const staging = await mkdtemp(join(cache, UNFINISHED));
    await writeFile(join(staging, "package.json"), JSON.stringify({ name: basename(folder), ...lock.packages[""] }));
    await writeFile(join(staging, "package-lock.json"), JSON.stringify(lock));
    return staging;
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new Refusal(`${cache} cannot be written to (${code}). Set XDG_CACHE_HOME to a folder that can.`);
  }
}

/** Only npm's code for it is shown, since its own words can hold a registry's URL with a password. */
function explainNpm({ code, stderr = "" }: { code?: unknown; stderr?: string }): Refusal {
  if (code === "ENOENT" || /'npm' is not recognized/.test(stderr)) {
    return new Refusal("npm is not on PATH. Install it, and run this again.");
  }
  const cause = /npm (?:error|ERR!) code (\w+)/.exec(stderr)?.[1] ?? "no reason given";
  if (/^(EACCES|EPERM|EROFS|ENOSPC|ENOENT|ENOTDIR)$/.test(cause)) {
    return new Refusal(
      `npm could not write its files (${cause}). Set XDG_CACHE_HOME and npm_config_cache to a folder that has room and can be written to.`,
    );
  }
  return new Refusal(
    `npm could not fetch the packages (${cause}). Check the network with "npm ping", and run this again.`,
  );
}

/** Installs exactly what a lockfile lists, and runs no install script. The folder appears whole or not at all. */
export async function installLocked(install: Install): Promise<void> {
  const { folder, native } = install;
  const cwd = await stage(install);
  const env = Object.fromEntries(Object.entries(install.env).filter(([name]) => FOR_NPM.test(name)));
  try {
    const options = { cwd, env };
    // On Windows npm is a batch file, which takes a shell.
    const npm =
      process.platform === "win32"
        ? run(`npm ${NPM_CI.join(" ")}`, { ...options, shell: true })
        : run("npm", NPM_CI, options);
    await npm.catch((error) => Promise.reject(explainNpm(error)));
    await run(process.execPath, ["--eval", `require(${JSON.stringify(native)})`], options).catch(() => {
      throw new Refusal(
        `${native} did not arrive whole, or has no build for ${process.platform} on ${process.arch}. Check the network, and run this again.`,
      );
    });
    await rename(cwd, folder).catch((error: unknown) => {
      // Another run may have finished first, with the same packages.
      if (!existsSync(folder)) throw error;
    });
  } finally {
    await rm(cwd, { recursive: true, force: true });
  }
}
