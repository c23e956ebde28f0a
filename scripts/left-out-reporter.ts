import { appendFileSync } from "node:fs";
import type { Reporter, TestModule, TestSuite, Vitest } from "vitest/node";

/** A skipped suite is named once, not test by test. What a failure kept from running is not skipped on purpose. */
function skippedIn(parent: TestModule | TestSuite): string[] {
  return [...parent.children].flatMap((child) => {
    if (child.options.mode === "skip" || child.options.mode === "todo") return [child.fullName];
    if (child.type === "suite") return child.errors().length > 0 ? [] : skippedIn(child);
    const result = child.result();
    return result.state === "skipped" && result.note ? [`${child.fullName} (${result.note})`] : [];
  });
}

/** Ends a run with the suites that it skipped, in the log and, on GitHub, in the job's summary. */
export class LeftOutReporter implements Reporter {
  #vitest?: Vitest;

  onInit(vitest: Vitest): void {
    this.#vitest = vitest;
  }

  onTestRunEnd(modules: readonly TestModule[]): void {
    // Whoever picks tests by name knows that the others are skipped.
    if (this.#vitest?.config.testNamePattern) return;
    const lines = modules.flatMap((module) =>
      skippedIn(module).map((name) => `- \`${module.relativeModuleId}\`: ${name}`),
    );
    // A file that runs on both databases comes twice.
    const listed = [...new Set(lines)].sort().join("\n");
    const report = `\n## Suites left out\n\n${listed || "None."}\n`;
    const summary = process.env.GITHUB_STEP_SUMMARY;
    if (summary) appendFileSync(summary, report);
    if (summary || listed) this.#vitest?.logger.log(report);
  }
}
