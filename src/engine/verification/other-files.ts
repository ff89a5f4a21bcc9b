/* The checks beyond the edited files: of those that import a changed declaration, and of templates. */

import { basename, dirname } from "node:path";
import type { Refusal } from "../../catalog/reasons.js";
import type { ProjectSettings } from "../../checker/interface.js";
import { unique } from "../../collections.js";
import { realNameOf } from "../../syntax/file-kinds.js";
import { isUnreadBuild } from "../../workspace/repository/source-resolver.js";
import type { ProjectState } from "../project-state.js";
import type { Surroundings } from "../surroundings.js";
import type { Fault } from "./candidate.js";
import { Dependents, type AffectedFiles, type Revision } from "./dependents.js";
import type { EditedFiles } from "./edited-files.js";
import { newErrorsIn } from "./new-diagnostics.js";
import { olderCompilerErrorsIn } from "./older-compiler.js";
import { templateTypeFault } from "./template-types.js";

interface Findings {
  faults: Fault[];
  affected: AffectedFiles;
}

/** The most files to load in other projects for one changed file, which takes some ten seconds. */
const HIGHEST_COST = 10_000;

function whyNotCheckable(
  edited: readonly string[],
  importers: readonly string[],
  projects: readonly ProjectSettings[],
  surroundings: Surroundings,
): string | undefined {
  const build = importers.find(isUnreadBuild);
  if (build) return `They import the build of ${basename(dirname(build))}, which cannot be traced to its source.`;
  const linked = edited.find((path) => surroundings.aliasesOf(path).some((alias) => importers.includes(alias)));
  if (linked) return `One imports ${basename(realNameOf(linked))} through a symbolic link.`;
  const broken = projects.find(({ isBroken }) => isBroken);
  if (broken) return `One is in ${basename(broken.folder)}, whose config is broken.`;
  const cost = projects.reduce((sum, project) => sum + surroundings.costOf(project), 0);
  const isTooDear = cost > HIGHEST_COST && projects.filter((project) => surroundings.costOf(project)).length > 1;
  return isTooDear ? `They are in ${projects.length} projects, which would take too long to open.` : undefined;
}

export class OtherFiles {
  readonly dependents: Dependents;
  /** A call's forms often come to the same declarations, and would all break the same file. */
  readonly #refusals = new Map<string | undefined, Refusal>();

  constructor(original: ProjectState) {
    this.dependents = new Dependents(original);
  }

  /** The files in `checked` are known to have no new error. */
  check(change: Revision, exporters: readonly string[], edited: EditedFiles, checked: readonly string[]): Findings {
    const tiedToAll = (paths: readonly string[]): AffectedFiles =>
      new Map(paths.map((path) => [path, new Set(exporters)]));
    const known = exporters.flatMap((path): Fault[] => {
      const refusal = this.#refusals.get(this.#keyOf(path, change));
      return refusal ? [{ path, refusal, suspect: undefined }] : [];
    });
    if (known.length) return { faults: known, affected: tiedToAll(checked) };

    const affected = this.dependents.filesAffectedBy(change, exporters);
    const importers = [...affected.keys()].filter((path) => !exporters.includes(path));
    const { surroundings } = change.base;
    const projects = new Map(importers.map((path) => [path, surroundings.checking(path, affected.get(path)!)]));
    const unverifiable = exporters.flatMap((path): Fault[] => {
      const reached = importers.filter((importer) => affected.get(importer)!.has(path));
      const detail = whyNotCheckable(
        [...change.edited.keys()],
        reached,
        unique(reached.flatMap((importer) => projects.get(importer)!)),
        surroundings,
      );
      return detail ? [{ path, refusal: { reason: "unchecked-importers", detail }, suspect: undefined }] : [];
    });
    // The other exporters' importers are still unchecked, so no file has its verdict yet.
    if (unverifiable.length) return { faults: unverifiable, affected: tiedToAll(checked) };

    const unchecked = importers.filter((path) => !checked.includes(path));
    const errors = newErrorsIn(unchecked, (path) => projects.get(path)!, edited);
    if (!errors.length) errors.push(...olderCompilerErrorsIn(unchecked, (path) => projects.get(path)!, edited));
    const templateFault = templateTypeFault(edited, exporters, importers);
    const faults = templateFault ? [...errors, templateFault] : errors;

    const key = exporters.length === 1 && this.#keyOf(exporters[0]!, change);
    if (key && faults[0]) this.#refusals.set(key, faults[0].refusal);
    // Declarations that now stand may be what a refused one lacked.
    if (!faults.length) this.#refusals.clear();
    return { faults, affected: templateFault ? tiedToAll([...affected.keys(), templateFault.path]) : affected };
  }

  /** For when a type has changed, which may be what a refused declaration lacked. */
  forgetRefusals(): void {
    this.#refusals.clear();
  }

  /** What the change makes of a file's declarations, if they show it in full. */
  #keyOf(path: string, change: Revision): string | undefined {
    const [was, now] = [change.base, change.state].map((side) => side.declarationsOf([path]).get(path));
    if (!was || !now || was.text === now.text || now.gaps.length || this.dependents.hidesChange(path, change))
      return undefined;
    return [path, was.text, now.text].join("\0");
  }
}
