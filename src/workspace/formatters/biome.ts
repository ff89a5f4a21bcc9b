import type { Formatter } from "./formatter.js";
import { inMirror } from "./mirror.js";

const SETTING =
  /^--(config-path|use-editorconfig|vcs-|javascript-formatter-|indent-|line-|(jsx-)?quote-|trailing-|semicolons|arrow-|bracket-|delimiter-|attribute-|expand)/;

export const biome: Formatter = {
  packageName: "@biomejs/biome",
  configNames: ["biome.json", "biome.jsonc", ".biome.json", ".biome.jsonc"],
  isNested: (config) => /"root"\s*:\s*false|"extends"\s*:\s*(\[\s*)?"\/\/"/.test(config),
  flagWithValue: new RegExp(
    `${SETTING.source}|-enabled$|^--(colors|diagnostic-level|files-|log-|max-diagnostics|reporter|since|threads)`,
  ),
  flagThatCounts: SETTING,
  pathsAmong: ([subcommand = "", ...paths], flags) =>
    /^(format|check|ci)$/.test(subcommand) && !flags.includes("--formatter-enabled=false") ? paths : undefined,
  start: inMirror("bin/biome", ["format", "--write", "--no-errors-on-unmatched", "--colors=off"]),
};
