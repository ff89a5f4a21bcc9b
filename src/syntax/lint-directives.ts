/** An ESLint, oxlint or Biome comment that turns rules off, or on again. */
export interface LintDirective {
  tool: string;
  scope: "line" | "next-line" | "region-start" | "region-end" | "file";
  /** As they are written, with their plugins or groups. */
  rules: readonly string[] | "all";
  /** The author's reason, with the ` --` or `:` before it. */
  explanation: string;
  /** The comment with other rules. Absent for a comment that configures rules. */
  withRules?: (rules: readonly string[]) => string;
}

const SCOPES: ReadonlyMap<string, LintDirective["scope"]> = new Map([
  ["disable-line", "line"],
  ["disable-next-line", "next-line"],
  ["disable", "region-start"],
  ["enable", "region-end"],
  ["ignore", "next-line"],
  ["ignore-start", "region-start"],
  ["ignore-end", "region-end"],
  ["ignore-all", "file"],
]);

/** A whole Biome group goes by its own name, such as `style`. */
export const withoutPlugin = (rule: string): string => rule.replace(/\(.*/, "").replace(/.*\//, "");

// /* eslint no-param-reassign: "off", curly: [0, "all"] */
function configuredOff(settings: string): LintDirective {
  const off = settings.matchAll(/([\w@/-]+)["']?\s*:\s*\[?\s*["']?(?:off|0)\b/g);
  return { tool: "eslint", scope: "file", rules: Array.from(off, ([, rule]) => rule!), explanation: "" };
}

// /* eslint-disable no-param-reassign, curly -- reason */
// /* biome-ignore-start lint/style/noParameterAssign(acc): reason */
export function lintDirectiveIn(comment: string): LintDirective | undefined {
  const [, head = "", tool, action, rest = "", closing = ""] =
    /^([/*\s]*(eslint|oxlint|biome)(?:-([a-z-]+))?)(\s[^]*?)??(\s*\*\/)?$/.exec(comment) ?? [];
  if (tool === "eslint" && action === undefined) return configuredOff(rest);
  const scope = SCOPES.get(action ?? "");
  if (!tool || !scope) return undefined;
  const isBiome = tool === "biome";
  const list = rest.split(isBiome ? ":" : /\s--/)[0]!;
  const explanation = rest.slice(list.length);
  const names = list.match(isBiome ? /\S+/g : /[\w@/-]+/g) ?? [];
  const isBlanket = isBiome ? names.some((name) => name === "lint") : !names.length;
  return {
    tool,
    scope,
    rules: isBlanket ? "all" : names,
    explanation,
    withRules: (rules) => `${head} ${rules.join(isBiome ? " " : ", ")}${explanation}${closing}`,
  };
}
