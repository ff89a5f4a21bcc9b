/* Edits that are sound in a script, and not once a framework compiles it with its template. */

import { ts } from "#ts";
import { withScript, type Component } from "../../syntax/components/component.js";
import { reactiveDependencies, topLevelNames } from "../../syntax/components/top-level.js";
import { descendants } from "../../syntax/nodes.js";
import { bindingsOf, lookUp } from "../../syntax/scope.js";
import type { Fault } from "./candidate.js";
import type { EditedFiles } from "./edited-files.js";

/** Vue 3.5 once let such a variable hide the prop from the whole block around the loop. */
function loopsHidingProps(file: ts.SourceFile): number {
  const isProp = (declaration: ts.Node): boolean =>
    ts.isBindingElement(declaration) &&
    Boolean(ts.findAncestor(declaration, ts.isVariableDeclaration)?.initializer?.getText().includes("defineProps"));
  return descendants(file)
    .filter(ts.isForOfStatement)
    .flatMap(({ initializer }) => (ts.isVariableDeclarationList(initializer) ? initializer.declarations : []))
    .flatMap(bindingsOf)
    .filter(({ name }) => lookUp(name!.getText(), file).some(isProp)).length;
}

function damageTo(component: Component, before: ts.SourceFile, after: ts.SourceFile): string | undefined {
  if (!withScript(component, after.text)) return "It would not stay within its script block.";
  if (topLevelNames(before).join() !== topLevelNames(after).join())
    return "It would add or drop a top-level name, which the template can see.";
  if (reactiveDependencies(before).join(";") !== reactiveDependencies(after).join(";"))
    return "It would change what a `$:` statement depends on.";
  if (component.framework === "vue" && loopsHidingProps(after) > loopsHidingProps(before))
    return "A loop variable would have the name of a destructured prop, which some versions of Vue miscompile.";
  return undefined;
}

/** Slips in a component that need no checker to see. */
export function componentEditFaults({ base, files }: EditedFiles): Fault[] {
  return [...files].flatMap(([path, after]): Fault[] => {
    const component = base.settings.components.get(path);
    const detail = component && damageTo(component, base.files.get(path)!, after);
    return detail ? [{ path, suspect: undefined, refusal: { reason: "unfaithful-edit", detail } }] : [];
  });
}
