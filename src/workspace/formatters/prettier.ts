import { fileURLToPath } from "node:url";
import type { Formatter, Verdict } from "./formatter.js";
import { invocationsFor, PRETTIER_CALL } from "./prettier-flags.js";
import type { Request } from "./prettier-process.js";
import { causeIn, complaintOf, startScript } from "./run-script.js";

const SCRIPT_EXTENSIONS = ["js", "cjs", "mjs", "ts", "cts", "mts"];
/** By way of the package's root, so that it is found from the sources too. */
const PROCESS = fileURLToPath(new URL("../../../dist/workspace/formatters/prettier-process.js", import.meta.url));

export const prettier: Formatter = {
  packageName: "prettier",
  configNames: [
    ".prettierrc",
    ...["json", "json5", "yaml", "yml", "toml", ...SCRIPT_EXTENSIONS].map((extension) => `.prettierrc.${extension}`),
    ...SCRIPT_EXTENSIONS.map((extension) => `prettier.config.${extension}`),
  ],
  manifestKey: "prettier",
  script: PRETTIER_CALL,
  invocationsFor,
  async format(installation, jobs, limits) {
    const request: Request = { installation, jobs };
    const running = startScript([PROCESS], { cwd: jobs[0]!.root, answers: true });
    running.send(JSON.stringify(request));
    const ending = await running.finish(limits);
    if (!ending.answer) throw new Error(ending.ok ? "its config or a plugin ended the process" : complaintOf(ending));
    return (JSON.parse(ending.answer) as Verdict[]).map((verdict) =>
      verdict.status === "failed" ? { ...verdict, cause: causeIn(verdict.cause) } : verdict,
    );
  },
};
