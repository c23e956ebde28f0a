// `npm run docs`.
import { writeFileSync } from "node:fs";
import { GENERATED_FILES } from "./generated.ts";

for (const [path, make] of Object.entries(GENERATED_FILES)) {
  writeFileSync(new URL(`../../${path}`, import.meta.url), await make());
  console.log(`Wrote ${path}`);
}
