import { existsSync, readdirSync, realpathSync } from "node:fs";
import { dirname, join } from "node:path";
import { onPath } from "./programs.js";

/** Debian and Ubuntu keep the server's programs off PATH, in a folder for each version. */
const DEBIAN = "/usr/lib/postgresql";

/** @param {string} folder */
function hasServer(folder) {
  return ["initdb", "postgres"].every((program) => existsSync(join(folder, program)));
}

/** The folder of PostgreSQL's programs for tests: `POSTGRES_BIN`, one on PATH, or Debian's newest. */
export function findPostgres() {
  const chosen = process.env.POSTGRES_BIN;
  if (chosen && !hasServer(chosen)) throw new Error(`POSTGRES_BIN names ${chosen}, which lacks initdb or postgres.`);
  const versions = existsSync(DEBIAN) ? readdirSync(DEBIAN).sort((a, b) => Number(b) - Number(a)) : [];
  const linked = onPath("initdb").map((program) => dirname(realpathSync(program)));
  return chosen || [...linked, ...versions.map((version) => join(DEBIAN, version, "bin"))].find(hasServer);
}
