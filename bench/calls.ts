import { ts } from "ts-morph";

/** In the order of their method names. The benchmark finds calls for itself, so that it does not rely on what it measures. */
export function reduceCallsIn(file: string, text: string): ts.CallExpression[] {
  const calls: ts.CallExpression[] = [];
  const visit = (node: ts.Node): void => {
    if (
      ts.isCallExpression(node) &&
      ts.isPropertyAccessExpression(node.expression) &&
      /^reduce(Right)?$/.test(node.expression.name.text)
    )
      calls.push(node);
    node.forEachChild(visit);
  };
  visit(ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true));
  return calls.sort((a, b) => a.expression.end - b.expression.end);
}
