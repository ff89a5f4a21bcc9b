import type { ProjectSettings } from "../../checker/interface.js";
import { asMethodCall, keyNodeOf } from "../../syntax/accesses.js";
import { FEATURES, type Feature } from "../../syntax/features.js";
import { descendants } from "../../syntax/nodes.js";
import { dialectOf, type Dialect } from "../../transforms/code/dialect.js";
import type { ProjectState } from "../project-state.js";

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
  const own: ProjectSettings = {
    ...surroundings.project,
    callersOf: (feature, file) => surroundings.callersUnder(surroundings.project, feature, file),
  };
  return dialectOf(state.fileAt(path), [own, ...surroundings.withOtherDialects(path)], callsStandard);
}
