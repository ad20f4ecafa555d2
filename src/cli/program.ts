// The commands and their help. The compiler is loaded only once a command is to run.

import { createRequire } from "node:module";
import { Command } from "commander";
import { printableLines } from "./failure.js";
import {
  addFormatFlags,
  addMeaningFlags,
  addOutputFlags,
  addQueryFlags,
  addReaderFlags,
  addRunFlags,
  addThreadsFlag,
  choice,
  fraction,
  repeated,
  STRICT,
  TIME_ZONE,
  wholeNumber,
} from "./flags.js";

/** This many of the threads that were asked for start before it is known that the input can be divided. */
const EARLY_THREADS = 4;

const SLOPES = `"SELECT region, regr_slope(sales, spend) FROM 'sales.csv' GROUP BY region"`;
const DECLARED = `"SELECT regr_slope(y, x) FROM t" --schema "t=y double, x double"`;

const PATHS = ["<paths...>", "files, folders or patterns that make one table, or - for standard input"] as const;

const commands = () => import("./commands.js");

const examples = (lines: readonly string[]): string => `\nExamples:\n${lines.map((line) => `  ${line}`).join("\n")}`;

export function createProgram(): Command {
  const program = new Command("sinter")
    .description("Runs aggregate SQL on CSV, JSON, Arrow and Parquet files, with Apache Spark's answers.")
    .version(createRequire(import.meta.url)("sinter/package.json").version)
    .exitOverride()
    .showHelpAfterError("Add --help to see the usage.")
    .configureOutput({
      outputError: (text, write) => write(printableLines(text.replace(/^error:/, "[INVALID_USAGE]"))),
    })
    .addHelpText("after", examples([`sinter query ${SLOPES}`, "sinter describe sales.csv", "sinter query --help"]));
  const command = (name: string, description: string, ...lines: string[]): Command =>
    program.command(name).description(description).addHelpText("after", examples(lines));

  const query = command(
    "query",
    "run a query",
    `sinter query ${SLOPES}`,
    `sinter query "SELECT count(*) FROM t WHERE spend > :least" -t "t=data/*.csv" --param least=50`,
    `cat sales.csv | sinter query "SELECT quarter, sum(sales) FROM t GROUP BY quarter" -t t=- -o totals.json`,
    "sinter query -f report.sql -o report.parquet",
  );
  addThreadsFlag(addQueryFlags(query));
  addReaderFlags(addOutputFlags(query)).action(async (sql, flags) => {
    if (flags.threads > 1)
      (await import("../node/threads/pool.js")).startWorkers(Math.min(flags.threads, EARLY_THREADS) - 1);
    await (await commands()).query(sql, flags);
  });

  const fit = command(
    "fit",
    "fit a linear model, with standard errors and p-values",
    'sinter fit sales.csv "sales ~ spend + price" --by region --weight visits',
    'sinter fit sales.csv "ln(sales) ~ spend + (spend * spend) - 1" --sql',
  )
    .argument("<path>", "a file, folder or pattern, or - for standard input")
    .argument("<formula>", "y ~ x1 + x2, of columns, calls or SQL in parentheses; - 1 leaves out the intercept")
    .optionsGroup("Model:")
    .option("--by <columns>", "fit each group of these columns or expressions (repeatable)", repeated)
    .option("--weight <column>", "each row's weight")
    .option("--where <condition>", "fit only the rows that pass")
    .option("--level <fraction>", "the confidence of the bounds (default: 0.95)", fraction)
    .option("--sql", "print the query in place of running it");
  addReaderFlags(addOutputFlags(addThreadsFlag(addMeaningFlags(fit)))).action(async (path, formula, flags) =>
    (await commands()).fit(path, formula, flags),
  );

  const merge = command(
    "merge",
    "combine states that query --save-state wrote",
    `sinter query "SELECT avg(sales) FROM 'may.csv'" --save-state may.state`,
    "sinter merge may.state june.state",
    "sinter merge total.state july.state --save-state total.state",
  ).argument("<states...>", "the state files, in the order of their rows");
  addOutputFlags(addRunFlags(merge)).action(async (paths, flags) => (await commands()).merge(paths, flags));

  const describe = command("describe", "show the columns and dialect of files", "sinter describe sales.csv")
    .argument(...PATHS)
    .addOption(choice("--format <format>", "the form of the output", ["table", "json"]));
  addReaderFlags(describe).action(async (paths, flags) => (await commands()).describe(paths, flags));

  const summarize = command("summarize", "show statistics and a histogram of each column", "sinter summarize sales.csv")
    .argument(...PATHS)
    .option(...TIME_ZONE)
    .option(...STRICT);
  addReaderFlags(addFormatFlags(addThreadsFlag(summarize))).action(async (paths, flags) =>
    (await commands()).summarize(paths, flags),
  );

  const explain = command(
    "explain",
    "show the plans of a query",
    `sinter explain ${DECLARED} --rules`,
    `sinter explain ${SLOPES} --analyze`,
  )
    .option("--rules", "add what each of the optimizer's rules changed")
    .option("--analyze", "run the query, and add the rows, groups and time of each stage");
  addReaderFlags(addQueryFlags(explain)).action(async (sql, flags) => (await commands()).explain(sql, flags));

  const codegen = command(
    "codegen",
    "show the JavaScript that a query runs",
    `sinter codegen ${DECLARED}`,
    `sinter codegen ${SLOPES} --stage update`,
  ).addOption(choice("--stage <stage>", "show one stage", ["project", "update", "merge", "evaluate"]));
  addReaderFlags(addQueryFlags(codegen)).action(async (sql, flags) => (await commands()).codegen(sql, flags));

  const compile = command("compile", "write a query as a standalone ES module", `sinter compile ${DECLARED} -o plan.js`)
    .option("-o, --output <path>", "write the module, and its types beside it, in place of printing it")
    .option("--bundle", "include the runtime, so that the module imports nothing")
    .option("--bigint", "give BIGINT results as bigints");
  addReaderFlags(addQueryFlags(compile)).action(async (sql, flags) => (await commands()).compile(sql, flags));

  command("functions", "list the functions, or describe one", "sinter functions", "sinter functions regr_slope")
    .argument("[name]", "a function's name")
    .action(async (name) => (await commands()).functions(name));

  command("playground", "try queries in a browser", "sinter playground", "sinter playground --out site")
    .option("--port <port>", "the port on this machine's loopback address", wholeNumber(0, 65_535))
    .option("--out <folder>", "write the page to a folder for a static host, in place of serving it")
    .action(async (flags) => {
      await (await import("./playground.js")).runPlayground(flags);
    });
  return program;
}
