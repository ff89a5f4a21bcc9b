/* A project that already calls a function has it, whatever its configs leave unsaid. */

import { ts } from "#ts";
import { readComponent } from "../syntax/components/component.js";
import { isComponent, isSource } from "../syntax/file-kinds.js";
import { descendants } from "../syntax/nodes.js";
import { parse } from "../syntax/parse.js";
import { globalCalled } from "../syntax/scope.js";
import { readOrEmpty } from "./manifests.js";

/** A file that also tests for the function, or assigns it, does not count on it. */
function countsOn(name: string, file: string, text: string): boolean {
  if (!text.includes(name)) return false;
  const script = isComponent(file) ? readComponent(file, text).script : { path: file, text };
  const mentions = descendants(parse(script.path, script.text)).filter(
    (node) => ts.isPropertyAccessExpression(node) && node.getText() === name,
  );
  return mentions.length > 0 && mentions.every(({ parent }) => globalCalled(parent) === name);
}

/** Whether one of the files calls a global function such as `Map.groupBy`. */
export function isCalledIn(files: readonly string[], name: string): boolean {
  return files.some(
    (file) => (isSource(file) || isComponent(file)) && readOrEmpty(file, (text) => countsOn(name, file, text)),
  );
}
