import type { Formatter } from "./formatter.js";
import { inMirror } from "./mirror.js";

export const oxfmt: Formatter = {
  packageName: "oxfmt",
  configNames: [".oxfmtrc.json", ".oxfmtrc.jsonc", "oxfmt.config.ts", "oxfmt.config.mts"],
  flagWithValue: /^(-c|--config|--ignore-path|--threads)$/,
  flagThatCounts: /^(-c|--config|--ignore-path|--disable-nested-config|--no-ignore)/,
  start: inMirror("bin/oxfmt", ["--no-error-on-unmatched-pattern"]),
};
