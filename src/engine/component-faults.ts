/* No checker reads a template, so whatever one can reach must stay as it is. */

import { basename } from "node:path";
import { ts } from "#ts";
import type { Refusal } from "../catalog/reasons.js";
import { markupOf, withScript, type Component } from "../syntax/components/component.js";
import { exposedIn, reactiveDependencies, topLevelNames } from "../syntax/components/top-level.js";
import { isJavaScript } from "../syntax/file-kinds.js";
import { isConst, rangeOf } from "../syntax/nodes.js";
import { parse } from "../syntax/parse.js";
import { overlaps, type Range } from "../text/edits.js";
import { shortened } from "../text/shorten.js";
import type { Candidate, Fault } from "./candidate.js";
import type { EditedFiles } from "./edited-files.js";
import type { ProjectState } from "./project-state.js";

const LONGEST_TYPE = 120;

function damageTo(component: Component, before: ts.SourceFile, after: ts.SourceFile): string | undefined {
  if (!withScript(component, after.text)) return "It would not stay within its script block.";
  if (topLevelNames(before).join() !== topLevelNames(after).join())
    return "It would add or drop a top-level name, which the template can see.";
  if (reactiveDependencies(before).join(";") !== reactiveDependencies(after).join(";"))
    return "It would change what a `$:` statement depends on.";
  return undefined;
}

/** In Svelte, what a `let` is set to may be only a prop's default, and `$:` covers one statement. */
function splitsSvelteStatement(candidate: Candidate, base: ProjectState, edited: EditedFiles): boolean {
  const { path, proposal } = candidate;
  if (!proposal.removal) return false;
  const statementsAt = (file: ts.SourceFile, range: Range): ts.Statement[] =>
    file.statements.filter((statement) => overlaps(rangeOf(statement), range));
  const isSpecial = (statement: ts.Statement): boolean =>
    ts.isLabeledStatement(statement) ||
    (ts.isVariableStatement(statement) && !statement.declarationList.declarations.every(isConst));
  return (
    statementsAt(base.files.get(path)!, proposal.removal.range).some(isSpecial) &&
    statementsAt(edited.files.get(path)!, edited.replacementOf(candidate)).length > 1
  );
}

/** Slips in a component that need no checker to see. */
export function componentEditFaults(
  base: ProjectState,
  edited: EditedFiles,
  candidates: readonly Candidate[],
): Fault[] {
  const { components } = base.settings;
  const fault = (path: string, detail: string, suspect?: Candidate): Fault => ({
    path,
    suspect,
    refusal: { reason: "unfaithful-edit", detail },
  });
  const splits = candidates
    .filter((each) => components.get(each.path)?.framework === "svelte" && splitsSvelteStatement(each, base, edited))
    .map((suspect) => fault(suspect.path, "Svelte would not run the new statements as one.", suspect));
  if (splits.length) return splits;
  return [...edited.files].flatMap(([path, after]) => {
    const component = components.get(path);
    const detail = component && damageTo(component, base.files.get(path)!, after);
    return detail ? [fault(path, detail)] : [];
  });
}

interface Retyping {
  name: string;
  was: string;
  now: string;
}

/** Even a respelling counts: `v-for` gives a Record's keys another type than an index signature's. */
function retypingsIn(path: string, base: ProjectState, state: ProjectState): Retyping[] {
  const unedited = base.files.get(path) ?? parse(path, base.settings.components.get(path)!.script.text);
  const [before, after] = [base, state].map((side) => {
    const exposed = exposedIn(side.files.get(path) ?? unedited);
    return exposed.map(({ name, node }) => ({ name, type: side.typesIn(path).textOf(node) }));
  });
  return before!.flatMap(({ name, type: was }, index) => {
    const now = after![index]?.type ?? was;
    return was === now ? [] : [{ name, was, now }];
  });
}

/** By the words in its markup, since a name can be imported without a trace in the script, as in Nuxt. */
function mentionedIn(component: Component, retypings: readonly Retyping[]): Retyping | undefined {
  const words = new Set(markupOf(component).match(/\p{ID_Continue}[\p{ID_Continue}$]*/gu));
  return retypings.find(({ name }) => words.has(name.replace(/^\$+/, "")));
}

function refusalFor({ name, was, now }: Retyping, whose: string): Refusal {
  const [from, to] = [was, now].map((type) => shortened(type, LONGEST_TYPE));
  const detail = `${whose} can see \`${name}\`, where \`${from}\` would become \`${to}\`.`;
  return { reason: "type-changed", detail };
}

/** `exporting` are the files where a type moved that may show outside, and `dependents` the files that use them. */
export function componentTypeFaults(
  base: ProjectState,
  state: ProjectState,
  exporting: readonly string[],
  dependents: readonly string[],
): Fault[] {
  const { components, options } = base.settings;
  const isChecked = (component: Component): boolean =>
    !isJavaScript(component.script.path) || Boolean(options.checkJs) || component.script.text.includes("@ts-check");
  let exported: Retyping[] | undefined;
  return [...new Set([...exporting, ...dependents])].flatMap((path): Fault[] => {
    const component =
      components.get(path) ??
      base.settings
        .neighbours()
        .find((each) => each.components.has(path))
        ?.components.get(path);
    if (!component || !isChecked(component)) return [];
    exported ??= exporting.filter((each) => !components.has(each)).flatMap((each) => retypingsIn(each, base, state));
    const own = components.has(path) ? retypingsIn(path, base, state)[0] : undefined;
    const retyping = own ?? mentionedIn(component, exported);
    const whose = exporting.includes(path) ? "The template" : `The template of ${basename(component.path)}`;
    return retyping ? [{ path, suspect: undefined, refusal: refusalFor(retyping, whose) }] : [];
  });
}
