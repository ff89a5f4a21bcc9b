import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { isInside, nearestHolding } from "../../file-paths.js";
import type { Batch, Formatter, Verdict } from "./formatter.js";
import { causeIn, complaintOf, startScript } from "./run-script.js";

const SCRIPT_EXTENSIONS = ["js", "cjs", "mjs", "ts", "cts", "mts"];
/** By way of the package's root, so that it is found from the sources too. */
const PROCESS = fileURLToPath(new URL("../../../dist/workspace/formatters/prettier-process.js", import.meta.url));

/** As a person would run it from the working folder. */
function defaultFlags(file: string, cwd: string): string[] {
  const folder = nearestHolding(cwd, ".prettierignore", ".git");
  const ignoreFile = folder && isInside(folder, file) && path.join(folder, ".prettierignore");
  return ignoreFile && fs.existsSync(ignoreFile) ? [`--ignore-path=${ignoreFile}`] : [];
}

function start(installation: string): Batch {
  const running = startScript([PROCESS, installation], { cwd: installation, answers: true });
  return {
    add: (job) => running.send(`${JSON.stringify(job)}\n`),
    async finish(limits) {
      const ending = await running.finish(limits);
      if (!ending.answer) throw new Error(ending.ok ? "its config or a plugin ended the process" : complaintOf(ending));
      return (JSON.parse(ending.answer) as Verdict[]).map((verdict) =>
        verdict.status === "failed" ? { ...verdict, cause: causeIn(verdict.cause) } : verdict,
      );
    },
    abandon: () => running.end("SIGKILL"),
  };
}

export const prettier: Formatter = {
  packageName: "prettier",
  configNames: [
    ".prettierrc",
    ...["json", "json5", "yaml", "yml", "toml", ...SCRIPT_EXTENSIONS].map((extension) => `.prettierrc.${extension}`),
    ...SCRIPT_EXTENSIONS.map((extension) => `prettier.config.${extension}`),
  ],
  manifestKey: "prettier",
  flagWithValue:
    /^--(arrow-parens|cache-.*|config(-precedence)?|embedded-.*|end-of-line|html-.*|ignore-path|log-?level|parallel-workers|parser|plugin.*|quote-props|trailing-comma|.*-(position|width|wrap))$/,
  // A plugin may bring options of any name, so these are the ones that do not count.
  flagThatCounts:
    /^--(?!write|check$|list-different|cache|log-?level|ignore-unknown|no-error-on|no-color|experimental-cli|parallel)/,
  // A bare `prettier` is the name of a script, as in `turbo run prettier`.
  pathsAmong: (words, flags) => (words.length || flags.length ? words : undefined),
  defaultFlags,
  isSlow: true,
  start,
};
