// A preload: writes the URL of each module that the process loads to the file named in LOADS_FILE.
import { appendFileSync } from "node:fs";
import { registerHooks } from "node:module";

registerHooks({
  load(url, context, next) {
    appendFileSync(process.env.LOADS_FILE, `${url}\n`);
    return next(url, context);
  },
});
