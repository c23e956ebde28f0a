import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { megabytes } from "./support/figures.ts";
import type { Row } from "./support/measure.ts";
import { asUser, bytesOnDisk, installPacked, MOST_INSTALLED_BYTES } from "./support/packed.ts";

export async function measureSize(): Promise<Row[]> {
  using cleanUp = new DisposableStack();
  const project = mkdtempSync(join(tmpdir(), "gavel-bench-"));
  cleanUp.defer(() => rmSync(project, { recursive: true, force: true }));
  const modules = await installPacked(project);
  // An install that does not run has no size worth telling.
  await asUser(`"${join(modules, ".bin/gavel")}" --version`, project);
  const [all, node] = [bytesOnDisk(modules), bytesOnDisk(join(modules, "node"))];
  return [
    {
      measure: "Installed size",
      target: `${megabytes(MOST_INSTALLED_BYTES)} to run the bot`,
      result: `${megabytes(all)}, of which the Node that comes with it is ${megabytes(node)}`,
      holds: all <= MOST_INSTALLED_BYTES,
    },
  ];
}
