/* Puts a project's components into its program, as files that exist in memory alone. */

import fs from "node:fs";
import path from "node:path";
import type { Checker, Compiler, Overlay, ProjectSettings } from "../../checker/interface.js";
import { Attached, remember } from "../../collections.js";
import { checkedTextOf } from "../../syntax/components/checked-text.js";
import { readComponent, withScript, type Component } from "../../syntax/components/component.js";
import { isJavaScript } from "../../syntax/file-kinds.js";
import { decode } from "../../text/encoding.js";

const IMPORTABLE_ENDINGS = [".ts", ".tsx", ".d.ts", ".js", ".jsx"];

const extended = new Attached<ProjectSettings, ProjectSettings>();
const overlays = new Attached<ProjectSettings, Overlay>();

/** One that cannot be read is reported if it has calls, and otherwise counts as missing. */
function readIfPossible(file: string): Component[] {
  try {
    return [readComponent(file, decode(fs.readFileSync(file)).text)];
  } catch {
    return [];
  }
}

/** The settings with each component's script among the root files. `examined` are those that are read already. */
export function withComponents(settings: ProjectSettings, examined: readonly Component[]): ProjectSettings {
  const known = new Map(examined.map((component) => [component.path, component]));
  const all = settings.componentFiles.flatMap((file) => known.get(file) ?? readIfPossible(file));
  const needsJavaScript = all.some(({ path: file, script }) => known.has(file) && isJavaScript(script.path));
  const allowJs = needsJavaScript ? { allowJs: true } : {};
  const options = { ...settings.options, ...allowJs };
  const loaded = all.filter(({ script }) => options.allowJs || options.checkJs || !isJavaScript(script.path));
  const extend = (other: ProjectSettings): ProjectSettings =>
    other.componentFiles.length ? remember(extended, other, () => withComponents(other, [])) : other;
  const coOwners = new Map<ProjectSettings, ProjectSettings>();
  const components = new Map(loaded.map((component) => [component.script.path, component]));
  return {
    ...settings,
    options,
    overrides: { ...settings.overrides, ...allowJs },
    rootFiles: new Set([...settings.rootFiles, ...components.keys(), ...loaded.flatMap(importNameOf)]),
    components,
    consumers: () => settings.consumers().map(extend),
    coOwnersOf: (file) =>
      settings
        .coOwnersOf(components.get(file)?.path ?? file)
        .map((coOwner) => remember(coOwners, coOwner, () => withComponents(coOwner, examined))),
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

/** A script too deep to parse is given as it is, and the checker deals with it as with any such file. */
function checkedOrPlainTextOf(component: Component): string {
  try {
    return checkedTextOf(component);
  } catch (error) {
    if (error instanceof RangeError) return component.script.text;
    throw error;
  }
}

function overlayFor(settings: ProjectSettings): Overlay {
  const filesOf = (component: Component): [string, string][] => [
    [component.script.path, checkedOrPlainTextOf(component)],
    ...importNameOf(component).map((name): [string, string] => [name, importedTextOf(component)]),
  ];
  return remember(overlays, settings, () => new Map([...settings.components.values()].flatMap(filesOf)));
}

/** A compiler that is given components' scripts, and checks them with what their framework supplies. */
export function readingComponents(compiler: Compiler): Compiler {
  const supplied = (texts: Overlay, { components }: ProjectSettings): Overlay =>
    new Map(
      Array.from(texts, ([file, text]) => {
        const component = components.get(file);
        const edited = component && withScript(component, text);
        return [file, edited ? checkedTextOf(edited) : text];
      }),
    );
  const over = (checker: Checker, settings: ProjectSettings, scripts: Overlay): Checker => ({
    ...checker,
    // What follows a script repeats parts of it, and so its errors.
    diagnosticsIn: (files) =>
      new Map(
        Array.from(checker.diagnosticsIn(files), ([file, found]) => {
          const script = settings.components.get(file)?.script.text;
          const end = script === undefined ? Infinity : (scripts.get(file) ?? script).length;
          return [file, found.filter(({ start }) => start < end)];
        }),
      ),
    withTexts: (changed) =>
      over(checker.withTexts(supplied(changed, settings)), settings, new Map([...scripts, ...changed])),
  });
  return {
    ...compiler,
    open(settings, texts) {
      if (!settings.components.size) return compiler.open(settings, texts);
      const overlay = new Map([...overlayFor(settings), ...supplied(texts, settings)]);
      return over(compiler.open(settings, overlay), settings, texts);
    },
  };
}
