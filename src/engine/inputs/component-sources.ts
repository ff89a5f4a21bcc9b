/* The engine works on a component's script, and files and reports hold the component. These go between the two. */

import { readComponent, withScript, type Component } from "../../syntax/components/component.js";
import { isComponent } from "../../syntax/file-kinds.js";
import type { Source } from "../../workspace/source-files.js";

interface ScriptSource extends Source {
  real: Source;
  component: Component;
}

const isScript = (source: Source): source is ScriptSource => "component" in source;

/** Throws if a component's blocks cannot be found. Any other file is its own script. */
export function scriptSourceOf(real: Source): Source | ScriptSource {
  if (!isComponent(real.path)) return real;
  const component = readComponent(real.path, real.text);
  return { ...real, ...component.script, real, component };
}

export const componentOf = (source: Source): Component | undefined => (isScript(source) ? source.component : undefined);

export const realSourceOf = (source: Source): Source => (isScript(source) ? source.real : source);

/** The whole file, given the script's new text. */
export function realTextOf(source: Source, script: string): string {
  if (!isScript(source)) return script;
  const edited = withScript(source.component, script);
  if (!edited) throw new Error("its rewritten script does not fit back into its markup");
  return edited.text;
}
