import type { Lock, Locked } from "../sandbox/install-locked.ts";

/** Where Node finds `name` from the package at `from`, both as a lockfile writes them. */
function find(lock: Lock, from: string, name: string): string | undefined {
  const path = `${from && `${from}/`}node_modules/${name}`;
  if (lock.packages[path]) return path;
  return from ? find(lock, from.slice(0, Math.max(0, from.lastIndexOf("/node_modules/"))), name) : undefined;
}

function needsOf({ dependencies, optionalDependencies, peerDependencies, peerDependenciesMeta }: Locked): string[] {
  const peers = Object.keys(peerDependencies ?? {}).filter((name) => !peerDependenciesMeta?.[name]?.optional);
  return [...Object.keys({ ...dependencies, ...optionalDependencies }), ...peers];
}

/** The lockfile of a project that depends on only one of this one's packages. */
export function lockOf(lock: Lock, name: string): Lock {
  const packages: Lock["packages"] = {};
  function add(from: string, needed: string): Locked {
    const path = find(lock, from, needed) ?? "";
    const found = lock.packages[path];
    if (!found?.integrity) throw new Error(`package-lock.json has no hash for ${needed}, which ${name} needs.`);
    if (packages[path]) return found;
    // npm skips an optional package whose `engines` its own Node fails, but that is not the Node that will load it.
    // Without `resolved`, it asks the registry that the user has set.
    const { dev, devOptional, engines, resolved, ...kept } = found;
    packages[path] = kept;
    for (const next of needsOf(found)) add(path, next);
    return found;
  }
  const { version = "" } = add("", name);
  return { lockfileVersion: 3, packages: { "": { dependencies: { [name]: version } }, ...packages } };
}
