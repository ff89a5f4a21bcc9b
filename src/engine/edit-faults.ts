import { ts } from "#ts";
import { namedReducerOf, reduceCallsIn, type ReduceCall } from "../analysis/reduce-call.js";
import type { Refusal } from "../catalog/reasons.js";
import { commentsIn } from "../syntax/comments.js";
import { descendants } from "../syntax/nodes.js";
import { syntaxErrorIn } from "../syntax/parse.js";
import { counterpart, type Candidate, type Fault } from "./candidate.js";
import type { Files, ProjectState } from "./project-state.js";

function commentsOf(call: ReduceCall): string {
  const comments = [call.node, ...namedReducerOf(call)].flatMap(commentsIn);
  return comments
    .map(({ text }) => text.replace(/\s+/g, " "))
    .sort()
    .join("\n");
}

/** Differs if the emitted JavaScript does, as when a cast that ended a line goes and the next line runs on. */
function runtimeShapeOf({ node }: ReduceCall): string {
  const runs = (each: ts.Node): boolean => !ts.isTypeNode(each);
  const nodes = node.arguments.flatMap((argument) => descendants(argument, runs)).filter(runs);
  return nodes
    .filter((each) => !ts.isAssertionExpression(each) && !ts.isParenthesizedExpression(each))
    .map(({ kind }) => kind)
    .join();
}

/** Slips that need no compiler to see. */
export function editFaults(base: ProjectState, edited: Files, candidates: readonly Candidate[]): Fault[] {
  const refusal: Refusal = { reason: "unfaithful-edit" };
  const isIntact = (path: string, file: ts.SourceFile): boolean =>
    !syntaxErrorIn(file) && reduceCallsIn(file).length === reduceCallsIn(base.files.get(path)!).length;
  const broken = [...edited].filter(([path, file]) => !isIntact(path, file));
  if (broken.length) return broken.map(([path]) => ({ path, refusal, suspect: undefined }));
  return candidates
    .filter(({ path, calls, transform }) => {
      const essenceOf = (call: ReduceCall): string =>
        commentsOf(call) + (transform.editsTypesOnly ? runtimeShapeOf(call) : "");
      return calls.some((call) => essenceOf(call) !== essenceOf(counterpart(call, edited, path)));
    })
    .map((suspect) => ({ path: suspect.path, refusal, suspect }));
}
