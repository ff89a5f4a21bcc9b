/* A package that already calls a function has it, whatever its configs leave unsaid. */

import path from "node:path";
import { ts } from "#ts";
import { conditionsAround } from "../analysis/values/conditions.js";
import { nearestHolding, relative } from "../file-paths.js";
import { readComponent } from "../syntax/components/component.js";
import { isComponent, isSource } from "../syntax/file-kinds.js";
import { ancestors, descendants } from "../syntax/nodes.js";
import { parse } from "../syntax/parse.js";
import { globalCalled } from "../syntax/scope.js";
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
function countsOn(name: string, file: string, text: string): boolean {
  if (!text.includes(name)) return false;
  const script = isComponent(file) ? readComponent(file, text).script : { path: file, text };
  const mentions = descendants(parse(script.path, script.text)).filter(
    (node) => ts.isPropertyAccessExpression(node) && node.getText() === name,
  );
  const calls = mentions.map(({ parent }) => parent);
  return calls.every((call) => globalCalled(call) === name) && calls.some(isUnconditional);
}

export function packageFolderOf(file: string, projectFolder: string): string {
  return nearestHolding(path.dirname(file), "package.json") ?? projectFolder;
}

/** The folders of the packages whose shipped files call a global function such as `Map.groupBy`. */
export function packagesCalling(name: string, files: readonly string[], projectFolder: string): Set<string> {
  const callers = files.filter(
    (file) => (isSource(file) || isComponent(file)) && readOrEmpty(file, (text) => countsOn(name, file, text)),
  );
  const shipped = callers.filter((file) => !NOT_SHIPPED.test(relative(packageFolderOf(file, projectFolder), file)));
  return new Set(shipped.map((file) => packageFolderOf(file, projectFolder)));
}
