/* Edits that are sound in a script, and not once a framework compiles it with its template. */

import { ts } from "#ts";
import { withScript, type Component } from "../../syntax/components/component.js";
import type { Framework } from "../../syntax/components/markup.js";
import { reactiveDependencies, topLevelNames } from "../../syntax/components/top-level.js";
import { descendants, isConst, rangeOf } from "../../syntax/nodes.js";
import { bindingsOf, lookUp } from "../../syntax/scope.js";
import { overlaps, type Range } from "../../text/edits.js";
import type { ProjectState } from "../project-state.js";
import type { Candidate, Fault } from "./candidate.js";
import type { EditedFiles } from "./edited-files.js";

export { templateTypeFaults as componentTypeFaults } from "./template-types.js";

/** The top-level statements that must stay single, and why. */
const INDIVISIBLE: Partial<Record<Framework, (statement: ts.Statement) => string | false>> = {
  svelte(statement) {
    if (ts.isLabeledStatement(statement)) return "`$:` would cover only the first of the new statements.";
    const isVariable = ts.isVariableStatement(statement) && !statement.declarationList.declarations.every(isConst);
    return isVariable && "In Svelte, what a `let` is set to may be only a prop's default.";
  },
  astro: (statement) =>
    ts.isVariableStatement(statement) &&
    Boolean(statement.modifiers?.some(({ kind }) => kind === ts.SyntaxKind.ExportKeyword)) &&
    "Astro hoists an export, and would leave the loop behind.",
};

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

function whyNotSplit(candidate: Candidate, base: ProjectState, edited: EditedFiles): string | undefined {
  const { path, proposal } = candidate;
  const framework = base.settings.components.get(path)?.framework;
  const whyIndivisible = framework && INDIVISIBLE[framework];
  if (!proposal.removal || !whyIndivisible) return undefined;
  const statementsAt = (file: ts.SourceFile, range: Range): ts.Statement[] =>
    file.statements.filter((statement) => overlaps(rangeOf(statement), range));
  if (statementsAt(edited.files.get(path)!, edited.replacementOf(candidate)).length < 2) return undefined;
  return statementsAt(base.files.get(path)!, proposal.removal.range).map(whyIndivisible).find(Boolean) || undefined;
}

/** Slips in a component that need no checker to see. */
export function componentEditFaults(
  base: ProjectState,
  edited: EditedFiles,
  candidates: readonly Candidate[],
): Fault[] {
  const faultsFor = (path: string, detail: string | undefined, suspect?: Candidate): Fault[] =>
    detail ? [{ path, suspect, refusal: { reason: "unfaithful-edit", detail } }] : [];
  const splits = candidates.flatMap((each) => faultsFor(each.path, whyNotSplit(each, base, edited), each));
  if (splits.length) return splits;
  return [...edited.files].flatMap(([path, after]) => {
    const component = base.settings.components.get(path);
    return faultsFor(path, component && damageTo(component, base.files.get(path)!, after));
  });
}
