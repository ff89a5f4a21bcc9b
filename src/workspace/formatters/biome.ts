import type { Formatter } from "./formatter.js";
import { inMirror } from "./mirror.js";

export const biome: Formatter = {
  packageName: "@biomejs/biome",
  configNames: ["biome.json", "biome.jsonc", ".biome.json", ".biome.jsonc"],
  script: /(?<![\w-])biome (format|check|ci)\b/,
  isNested: (config) => /"root"\s*:\s*false|"extends"\s*:\s*(\[\s*)?"\/\/"/.test(config),
  format: inMirror("bin/biome", ["format", "--write", "--no-errors-on-unmatched", "--colors=off"]),
};
