import { dirname } from "node:path";
import type { ts } from "#ts";
import type { ProjectSettings } from "../../checker/interface.js";
import { Attached, remember, unique } from "../../collections.js";
import { foldersUpFrom } from "../../file-paths.js";
import { asMethodCall, keyNodeOf } from "../../syntax/accesses.js";
import { FEATURES, type Feature } from "../../syntax/features.js";
import { descendants } from "../../syntax/nodes.js";
import { unlessTooDeep } from "../../syntax/parse.js";
import { dialectOf, type AnyOtherProject, type Dialect } from "../../transforms/code/dialect.js";
import { withEditionOfNode } from "../../workspace/repository/checks.js";
import type { ProjectState } from "../project-state.js";

const MOST_NEIGHBOURS = 20;

const withNodeEditions = new Attached<ProjectSettings, ProjectSettings>();

/** Every question about every file goes through all the other configs, so each is converted once. */
function withNodeEdition(project: ProjectSettings): ProjectSettings {
  return remember(withNodeEditions, project, () => withEditionOfNode(project));
}

/** The project's files that lie nearest to a file. Each is parsed only once it is asked for. */
function* neighboursOf(path: string, state: ProjectState): Generator<ts.SourceFile> {
  const all = [...state.surroundings.project.rootFiles].sort();
  const outwards = foldersUpFrom(dirname(path)).flatMap((folder) =>
    all.filter((file) => file.startsWith(`${folder}/`)),
  );
  for (const file of unique(outwards).slice(0, MOST_NEIGHBOURS)) {
    const parsed = unlessTooDeep(() => state.fileAt(file));
    if (parsed) yield parsed;
  }
}

/** What new code may use in a file: what every config that compiles it has. */
export function dialectIn(path: string, state: ProjectState): Dialect {
  const { surroundings, settings } = state;
  const callsStandard = (feature: Feature, caller: string): boolean => {
    // A global is known by its name. `flatMap` may as well be a library's.
    if (feature.includes(".") || feature.startsWith("new ")) return true;
    if (!settings.rootFiles.has(caller)) return false;
    const calls = descendants(state.fileAt(caller)).filter(FEATURES[feature].isUsedBy);
    return calls.some((call) => state.typesIn(caller).isBuiltIn(keyNodeOf(asMethodCall(call)!.callee)));
  };
  const withCallers = (project: ProjectSettings, edition: ProjectSettings): ProjectSettings => ({
    ...edition,
    callersOf: (feature, file) => surroundings.callersUnder(project, feature, file),
  });
  const own = withCallers(surroundings.project, surroundings.project);
  // The file's own config says what it runs on, so a test config with an old `lib` need only compile it.
  const anyOther: AnyOtherProject = (test) =>
    surroundings.anyOtherCompiles(path, (other) => test(withCallers(other, withNodeEdition(other))));
  return dialectOf(state.fileAt(path), own, anyOther, callsStandard, neighboursOf(path, state));
}
