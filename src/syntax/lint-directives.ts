/** An ESLint, oxlint or Biome comment that turns rules off, or on again. */
export interface LintDirective {
  scope: "line" | "next-line" | "region-start" | "region-end" | "file";
  /** Without their plugins' names. A whole Biome group goes by its own name, such as `style`. */
  rules: readonly string[] | "all";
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

const withoutPlugin = (rule: string): string => rule.slice(rule.lastIndexOf("/") + 1);

// /* eslint no-param-reassign: "off", curly: [0, "all"] */
function configuredOff(settings: string): LintDirective {
  const off = settings.matchAll(/([\w@/-]+)["']?\s*:\s*\[?\s*["']?(?:off|0)\b/g);
  return { scope: "file", rules: Array.from(off, ([, rule]) => withoutPlugin(rule!)) };
}

// /* biome-ignore-start lint/style/noParameterAssign(acc): reason */
function biomeRules(text: string): LintDirective["rules"] {
  const categories = text.split(/[:(]/)[0]!.trim().split(/\s+/);
  return categories.includes("lint") ? "all" : categories.filter((each) => each.startsWith("lint/")).map(withoutPlugin);
}

// /* eslint-disable no-param-reassign, curly -- reason */
function eslintRules(text: string): LintDirective["rules"] {
  const rules = text.split(/\s--/)[0]!.match(/[\w@/-]+/g);
  return rules ? rules.map(withoutPlugin) : "all";
}

export function lintDirectiveIn(comment: string): LintDirective | undefined {
  const body = comment.replace(/\*\/$/, "");
  const [, tool, action, rest = ""] = /^[/*\s]*(eslint|oxlint|biome)(?:-([a-z-]+))?(\s[^]*)?$/.exec(body) ?? [];
  if (tool === "eslint" && action === undefined) return configuredOff(rest);
  const scope = SCOPES.get(action ?? "");
  return scope && { scope, rules: tool === "biome" ? biomeRules(rest) : eslintRules(rest) };
}
