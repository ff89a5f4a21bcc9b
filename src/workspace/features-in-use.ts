/* A package that already calls a function has it, whatever its configs leave unsaid. */

import path from "node:path";
import { ts } from "#ts";
import { conditionsAround } from "../analysis/values/conditions.js";
import type { ProjectSettings } from "../checker/interface.js";
import { remember } from "../collections.js";
import { nearestHolding, relative } from "../file-paths.js";
import { readComponent } from "../syntax/components/component.js";
import { FEATURES, type Feature } from "../syntax/features.js";
import { isComponent, isSource } from "../syntax/file-kinds.js";
import { ancestors, descendants } from "../syntax/nodes.js";
import { parse } from "../syntax/parse.js";
import { readOrEmpty } from "./manifests.js";

/** A folder or a part of a file's name that marks code for the developer's machine, which may be newer than a user's. */
const NOT_SHIPPED =
  /(^|[/._-])(tests?|specs?|e2e|cy|cypress|mocks?|fixtures?|stories|storybook|scripts?|tools|build|config|bench(marks?)?|examples?|demos?|docs)[/._-]/i;

/** Any condition may be a test for the function, made elsewhere. */
function isUnconditional(call: ts.Node): boolean {
  const isTried = ancestors(call).some(ts.isTryStatement);
  return !isTried && !ts.isOptionalChain(call) && !conditionsAround(call, call.getSourceFile()).length;
}

/** A file that also tests for the function, or assigns it, does not count on it. */
function callsIn(feature: Feature, file: string): ts.Node[] {
  const name = feature.replace("new ", "");
  const read = (text: string): ts.Node[] => {
    if (!text.includes(name)) return [];
    const script = isComponent(file) ? readComponent(file, text).script : { path: file, text };
    const nodes = descendants(parse(script.path, script.text));
    const calls = nodes.filter(FEATURES[feature].isUsedBy);
    const isMention = (node: ts.Node): boolean =>
      (ts.isPropertyAccessExpression(node) || (node.parent && ts.isTypeOfExpression(node.parent))) &&
      node.getText() === name;
    return nodes.filter(isMention).every(({ parent }) => calls.includes(parent)) ? calls : [];
  };
  return (isSource(file) || isComponent(file) ? readOrEmpty(file, read) : undefined) ?? [];
}

/** For `ProjectSettings.callersOf`. A file's own calls count for it, whether or not it is shipped. */
export function callersAmong(listFiles: () => string[], projectFolder: string): ProjectSettings["callersOf"] {
  const packageOf = (file: string): string => nearestHolding(path.dirname(file), "package.json") ?? projectFolder;
  const countsOn = (feature: Feature, file: string): boolean =>
    callsIn(feature, file).some(isUnconditional) && !NOT_SHIPPED.test(relative(packageOf(file), file));
  const inProject = new Map<Feature, string[]>();
  return (feature, file) => {
    const callers = remember(inProject, feature, () => listFiles().filter((each) => countsOn(feature, each)));
    const inPackage = callers.filter((each) => packageOf(each) === packageOf(file));
    // Nobody tests for a Map or a Set any more, so a condition around one is about something else.
    const isOwn = callsIn(feature, file).some((call) => ts.isNewExpression(call) || isUnconditional(call));
    return isOwn ? [file, ...inPackage] : inPackage;
  };
}
