import { fileURLToPath } from "node:url";
import type { Formatter, Verdict } from "./formatter.js";
import type { Request } from "./prettier-process.js";
import { causeIn, runScript } from "./run-script.js";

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
  script: /(?<![\w-])prettier\s/,
  format(installation, jobs, timeout) {
    const request: Request = { installation, jobs };
    const answer = runScript([PROCESS], { cwd: jobs[0]!.root, timeout, input: JSON.stringify(request) });
    if (!answer) throw new Error("its config or a plugin ended the process");
    return (JSON.parse(answer) as Verdict[]).map((verdict) =>
      verdict.status === "failed" ? { ...verdict, cause: causeIn(verdict.cause) } : verdict,
    );
  },
};
