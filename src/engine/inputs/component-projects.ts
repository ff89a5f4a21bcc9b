/* Puts a project's components into its program, as files that exist in memory alone. */

import fs from "node:fs";
import path from "node:path";
import type { Overlay, ProjectSettings } from "../../checker/interface.js";
import { Attached, remember } from "../../collections.js";
import { checkedTextOf } from "../../syntax/components/checked-text.js";
import { withScript, type Component } from "../../syntax/components/component.js";
import { isJavaScript } from "../../syntax/file-kinds.js";
import { unlessTooDeep } from "../../syntax/parse.js";

const IMPORTABLE_ENDINGS = [".ts", ".tsx", ".d.ts", ".js", ".jsx"];

const checkedTexts = new Attached<Component, string>();

/**
 * The settings with each component's script among the root files. `examined` are those that have work to do.
 * One that cannot be read is reported if it has calls, and otherwise counts as missing.
 */
export function withComponents(
  settings: ProjectSettings,
  examined: readonly Component[],
  read: (file: string) => Component | undefined,
): ProjectSettings {
  const known = new Map(examined.map((component) => [component.path, component]));
  const all = settings.componentFiles.flatMap((file) => known.get(file) ?? read(file) ?? []);
  const needsJavaScript = all.some(({ path: file, script }) => known.has(file) && isJavaScript(script.path));
  const allowJs = needsJavaScript ? { allowJs: true } : {};
  const options = { ...settings.options, ...allowJs };
  const loaded = all.filter(({ script }) => options.allowJs || options.checkJs || !isJavaScript(script.path));
  const components = new Map(loaded.map((component) => [component.script.path, component]));
  return {
    ...settings,
    options,
    overrides: { ...settings.overrides, ...allowJs },
    rootFiles: new Set([...settings.rootFiles, ...components.keys(), ...loaded.flatMap(importNameOf)]),
    components,
  };
}

/** Where the compiler looks for `./A.vue`, unless the project has a file of its own for that. */
function importNameOf({ path: file, framework }: Component): string[] {
  const own = [...IMPORTABLE_ENDINGS.map((ending) => file + ending), file.replace(/\w+$/, `d.${framework}.ts`)];
  return own.some((each) => fs.existsSync(each)) ? [] : [`${file}.ts`];
}

/** What its script exports. The component itself is whatever the project declares every component to be. */
function importedTextOf({ script, framework }: Component): string {
  const specifier = `./${path.basename(script.path).replace(/\.\w+$/, ".js")}`;
  return `export * from ${JSON.stringify(specifier)};\nexport { default } from "*.${framework}";\n`;
}

/** What the checker reads in place of the disk: the given texts, and every component with what its framework supplies. */
export function overlayToOpen(texts: Overlay, settings: ProjectSettings): Overlay {
  const components = [...settings.components.values()];
  const scripts = components.map(({ script }) => [script.path, script.text] as const);
  const importable = components.flatMap((each) =>
    importNameOf(each).map((name) => [name, importedTextOf(each)] as const),
  );
  return new Map([...withAdditions(new Map([...scripts, ...texts]), settings), ...importable]);
}

/** The texts, each script among them with what its framework supplies. */
export function withAdditions(texts: Overlay, { components }: ProjectSettings): Overlay {
  const checked = (file: string, text: string): string | undefined => {
    const component = components.get(file);
    const edited = component && withScript(component, text);
    // A script too deep to parse is given as it is, and the checker deals with it as with any such file.
    return edited && remember(checkedTexts, edited, () => unlessTooDeep(() => checkedTextOf(edited)) ?? text);
  };
  return new Map(Array.from(texts, ([file, text]) => [file, checked(file, text) ?? text]));
}
