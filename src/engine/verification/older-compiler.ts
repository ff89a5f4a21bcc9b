/* In a project on a TypeScript before 5.5, a rewrite is checked once more, without the narrowing that came with that. */

import type { ts } from "#ts";
import type { Refusal } from "../../catalog/reasons.js";
import type { ProjectSettings } from "../../checker/interface.js";
import { mayBeChecked } from "../../checker/project-settings.js";
import { unique } from "../../collections.js";
import { isAtLeast } from "../../transforms/code/editions.js";
import type { ProjectState } from "../project-state.js";
import { filesByProject } from "../surroundings.js";
import type { Candidate, Fault } from "./candidate.js";
import type { EditedFiles } from "./edited-files.js";
import { addedErrorsIn } from "./new-diagnostics.js";
import { olderDiagnosticsIn, olderTypeOf } from "./older-view.js";
import { originalsOf } from "./type-changes.js";

const TOO_NEW: Refusal = { reason: "too-new", detail: "It is the narrowing that came with TypeScript 5.5." };

const isOlder = (project: ProjectSettings): boolean => !isAtLeast(project, 5, 5);

function newErrorsUnder(project: ProjectSettings, paths: readonly string[], edited: EditedFiles): Fault[] {
  const added = addedErrorsIn(paths, project, edited, olderDiagnosticsIn);
  return added.map(({ path, suspect }) => ({ path, suspect, refusal: TOO_NEW }));
}

/** The other checks have compared the types before and after as our compiler sees them, so it must see both rightly. */
function hasOtherType(candidate: Candidate, project: ProjectSettings, edited: EditedFiles): boolean {
  const differsIn = (state: ProjectState, nodes: readonly ts.Node[]): boolean =>
    nodes.some((node) => olderTypeOf(node, state) !== state.typesIn(candidate.path).textOf(node));
  return (
    differsIn(edited.state.under(project), edited.resultsOf(candidate)) ||
    differsIn(edited.base.under(project), originalsOf(candidate, edited))
  );
}

/** For the files that use an edited one. */
export function olderCompilerErrorsIn(
  paths: readonly string[],
  projectsOf: (path: string) => readonly ProjectSettings[],
  edited: EditedFiles,
): Fault[] {
  const groups = filesByProject(paths, (path) => projectsOf(path).filter(isOlder));
  return [...groups].flatMap(([project, files]) => newErrorsUnder(project, files, edited));
}

export function olderCompilerFaults(candidates: readonly Candidate[], edited: EditedFiles): Fault[] {
  const { surroundings } = edited.base;
  const projectsOf = (path: string): ProjectSettings[] =>
    isOlder(surroundings.project) || surroundings.anyOtherCompiles(path, isOlder)
      ? surroundings.inferring(path).filter(({ options }) => mayBeChecked(path, edited.files.get(path)!.text, options))
      : [];
  const groups = filesByProject(unique(candidates.map(({ path }) => path)), projectsOf);
  return [...groups].flatMap(([project, paths]) => [
    ...candidates
      .filter((candidate) => paths.includes(candidate.path) && hasOtherType(candidate, project, edited))
      .map((suspect) => ({ path: suspect.path, suspect, refusal: TOO_NEW })),
    ...newErrorsUnder(project, paths, edited),
  ]);
}
