import { createRequire } from "node:module";
import { Command, InvalidArgumentError, Option } from "commander";
import { messageOf, Refusal } from "#base/errors";
import { LEVELS, ROLES } from "#core/access/caller";

const { version } = createRequire(import.meta.url)("../../package.json");

function port(value: string): number {
  if (!/^\d+$/.test(value) || Number(value) > 65_535)
    throw new InvalidArgumentError("It must be a number up to 65535.");
  return Number(value);
}

function command(parent: Command, name: string, description: string): Command {
  return parent
    .command(name)
    .description(description)
    .option("--data <dir>", "the data folder (default: .accessio/site)")
    .option("--config <file>", "a JSON file of settings");
}

export const program = new Command("accessio")
  .description("A registry for life-science resources.")
  .version(version);

// Each command is loaded when it is run, so that none waits for the others' code.
command(program, "start", "Run the database, the web server and the worker")
  .option("--port <number>", "the port to listen on", port, 3000)
  .option("--host <address>", "the address to listen on", "127.0.0.1")
  .option("--demo", "use a separate data folder with sample records")
  .option("--dev", "compile pages on demand, for working on the code")
  .action(async (options) => (await import("./start")).start(options));

command(program, "worker", "Run background jobs alone").action(async (options) =>
  (await import("./worker")).work(options),
);

command(
  program.command("user").description("Manage accounts"),
  "add <name>",
  "Create a confirmed account",
)
  .requiredOption("--email <address>", "its email address")
  .option("--password <password>", "its password (default: print a link with which to choose one)")
  .addOption(
    new Option("--level <level>", "its level").choices(Object.keys(LEVELS)).default("registered"),
  )
  .option(
    "--role <role>",
    `a role; can be repeated (${Object.keys(ROLES).join(", ")})`,
    (role: string, roles: string[] = []) => [...roles, role],
  )
  .option("--key", "also create an access key, and print it as JSON")
  .action(async (name, options) => (await import("./user")).addUser(name, options));

command(
  program.command("edam").description("Manage the EDAM ontology"),
  "sync [source]",
  "Load EDAM from a file or an address, plain or gzipped",
).action(async (source, options) => (await import("./edam")).loadEdam(source, options));

command(
  program,
  "import <path>",
  "Import a file of records, or a folder with one file for each type",
)
  .option("--type <type>", "the records' type, if the file's name does not say")
  .option(
    "--lenient",
    "drop unknown properties, attachments with no file and links to absent items",
  )
  .option("--update", "let a row that names an existing record change it")
  .option("--check", "list the problems, and store nothing")
  .action(async (path, options) => (await import("./import")).importPath(path, options));

command(
  program,
  "upgrade",
  "Store every record in its type's current schema, and rebuild the search rows",
).action(async (options) => (await import("./upgrade")).upgrade(options));

command(program, "backup <file>", "Write everything that the site holds to one file").action(
  async (path, options) => (await import("./backup")).backup(path, options),
);

command(program, "restore <file>", "Fill a new data folder or database from a backup").action(
  async (path, options) => (await import("./backup")).restore(path, options),
);

export async function main(): Promise<never> {
  // If whatever reads the output has gone, reporting that there would fail again, for ever.
  for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});
  try {
    await program.parseAsync();
  } catch (error) {
    const problems = error instanceof Refusal ? error.problems.map(({ message }) => message) : [];
    console.error(problems.length > 0 ? problems.join("\n") : messageOf(error));
    if (process.env.ACCESSIO_LOG_LEVEL === "debug") console.error(error);
    process.exitCode = 1;
  }
  // Next.js leaves timers running; wait only for the output to drain.
  await new Promise((resolve) => process.stdout.write("", resolve));
  process.exit();
}
