import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";

/** A temporary folder, which lasts as long as the test, or until another hook such as `afterAll`. */
export function newFolder(until = onTestFinished) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "gavel-")));
  until(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** The same, as the working folder for the rest of the test. */
export function enterNewFolder() {
  const [folder, before] = [newFolder(), process.cwd()];
  process.chdir(folder);
  onTestFinished(() => process.chdir(before));
  return folder;
}
