import { UNRESOLVED_CAUSES } from "../../catalog/unresolved-causes.js";
import { usesPlugAndPlay } from "../manifests.js";

/** The folders in which frameworks generate a tsconfig, with the command that does it. */
const GENERATORS = new Map([
  [".astro", "astro sync"],
  [".nitro", "nitro prepare"],
  [".nuxt", "nuxi prepare"],
  [".quasar", "quasar prepare"],
  [".svelte-kit", "svelte-kit sync"],
  [".wxt", "wxt prepare"],
]);

/** What to do about a config that one in `folder` extends or references, and that is not there. */
export function remedyForMissing(specifier: string, folder: string): string {
  const segments = specifier.split(/[\\/]/);
  const command = segments.map((segment) => GENERATORS.get(segment)).find(Boolean);
  if (command) return `Generate it with \`${command}\`, and run again.`;
  const isPath = /^(\.|\.\.|[a-z]:)?$/i.test(segments[0]!) && !segments.includes("node_modules");
  if (isPath) return "Generate or restore it, or correct the path.";
  return usesPlugAndPlay(folder)
    ? UNRESOLVED_CAUSES["plug-n-play"]
    : "If it comes from a package, install the dependencies.";
}
