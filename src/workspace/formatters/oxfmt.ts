import type { Formatter } from "./formatter.js";
import { inMirror } from "./mirror.js";

export const oxfmt: Formatter = {
  packageName: "oxfmt",
  configNames: [".oxfmtrc.json", ".oxfmtrc.jsonc", "oxfmt.config.ts", "oxfmt.config.mts"],
  script: /(?<![\w-])oxfmt(?![\w-])/,
  format: inMirror("bin/oxfmt", ["--no-error-on-unmatched-pattern"]),
};
