import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";
import { enterNewFolder } from "../test/support/folder.ts";

const VITEST = fileURLToPath(new URL("vitest.mjs", import.meta.resolve("vitest/package.json")));
const REPORTER = fileURLToPath(new URL("left-out-reporter.ts", import.meta.url));

it("names each suite that a run skips, once, in the log and in GitHub's summary", () => {
  enterNewFolder();
  writeFileSync(
    "vitest.config.mjs",
    `import { LeftOutReporter } from ${JSON.stringify(REPORTER)};
    const projects = ["one", "two"].map((name) => ({ test: { name, globals: true } }));
    export default { test: { reporters: [new LeftOutReporter()], projects } };`,
  );
  writeFileSync(
    "some.test.js",
    `it("runs", () => {});
    it("gives up", ({ skip }) => skip("no browser"));
    describe("outer", () => { it("runs", () => {}); it.skip("inner", () => {}); });
    describe.skipIf(true)("vectors (needs data)", () => { it("a", () => {}); it("b", () => {}); });`,
  );
  const { stdout, status } = spawnSync(process.execPath, [VITEST, "run"], {
    env: { GITHUB_STEP_SUMMARY: "summary.md" },
    encoding: "utf8",
  });

  const report = `## Suites left out

- \`some.test.js\`: gives up (no browser)
- \`some.test.js\`: outer > inner
- \`some.test.js\`: vectors (needs data)`;
  expect([status, stdout.trim(), readFileSync("summary.md", "utf8").trim()]).toEqual([0, report, report]);
});
