import { createRequire } from "node:module";
import { Command } from "commander";
import { isDatabaseFault } from "../db/fault.ts";
import { Refusal } from "../governance/refusal.ts";
import { readEnvironment } from "./environment.ts";
import { limitHeapGrowth } from "./limit-heap-growth.ts";
import { redactor } from "./redact.ts";

const { version, description } = createRequire(import.meta.url)("gavel-bot/package.json");
process.env.HARDHAT_DISABLE_TELEMETRY = "true";

const AMOUNT_COLUMN = [
  "--amount-column <column>",
  "its heading or number, if several columns could be the amounts",
] as const;
const ADDRESS_COLUMN = [
  "--address-column <column>",
  "its heading or number, if several columns could be the addresses",
] as const;

const program = new Command("gavel").description(description).version(version).showHelpAfterError();

// Each command loads its own code, so that `start` loads nothing of `deploy` or `demo`.
program
  .command("start")
  .description("run the bot, with settings from the environment or .env")
  .action(async () => {
    limitHeapGrowth();
    await (await import("./start.ts")).runStart(readEnvironment());
  });

program
  .command("demo")
  .description("try Gavel on a local chain and a sandbox chat, with no account or key")
  .option(
    "--kind <kind>",
    "the DAO's membership: token, nft, stake or members; or snapshot, for a space with no chain",
    "token",
  )
  .option("--port <port>", "where the chat page listens (default: any free port)")
  .action(async (options) => (await import("./demo/run-demo.ts")).runDemo(options, readEnvironment()));

program
  .command("deploy")
  .description("deploy a new DAO")
  .argument("<file>", "a DAO file, in JSON")
  .option("--chain <chain>", "a name or id, if RPC_URL has several chains")
  .option(...AMOUNT_COLUMN)
  .option(...ADDRESS_COLUMN)
  .option("-y, --yes", "do not ask before sending transactions")
  .option("--json", "print only an object of the addresses")
  .action(async (file, options) =>
    (await import("./deploy/run-deploy.ts")).runDeploy(file, options, readEnvironment()),
  );

program
  .command("preview")
  .description("show what a list of payments or holders, or a Safe batch, would do; needs no setting or network")
  .argument("<file>", "a CSV file, or the JSON of Safe's Transaction Builder")
  .option(...AMOUNT_COLUMN)
  .option(...ADDRESS_COLUMN)
  .action(async (file, options) => (await import("./preview/run-preview.ts")).runPreview(file, options));

program
  .command("verify")
  .description("recount a signed poll against the chain in RPC_URL")
  .argument("<file>", "what /poll export gave")
  .option("--receipt <receipt>", "also check that the ballot with this receipt is in it")
  .option("--voter <address>", "also check that this wallet has a ballot in it")
  .action(async (file, options) =>
    (await import("./verify/run-verify.ts")).runVerify(file, options, readEnvironment()),
  );

program
  .command("doctor")
  .description("check the settings, Discord, the nodes and the database, and say how to mend what is wrong")
  .action(async () => (await import("./doctor/run-doctor.ts")).runDoctor(readEnvironment()));

program
  .command("backup")
  .description("copy the database to a file; safe while Gavel runs")
  .argument("<file>", "a file that does not exist yet")
  .action(async (file) => (await import("./backup.ts")).runBackup(file, readEnvironment()));

program
  .command("restore")
  .description("fill the database in DATABASE_URL from a file; this also moves from SQLite to PostgreSQL")
  .argument("<file>", "a backup, or the SQLite file of a Gavel that has stopped")
  .action(async (file) => (await import("./backup.ts")).runRestore(file, readEnvironment()));

function fail(error: unknown): never {
  const worded = error instanceof Refusal || isDatabaseFault(error);
  const text = worded ? error.message : (error instanceof Error && error.stack) || String(error);
  console.error(redactor(process.env)(text));
  process.exit(1);
}

process.on("uncaughtException", fail);
await program.parseAsync().catch(fail);
// Output to a pipe is written in the background, and an exit would cut it off.
process.stdout.write("", () => process.exit());
