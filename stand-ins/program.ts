/* Turns one side of an excerpt into JavaScript that takes every free name from a scope object. */

import { ts } from "ts-morph";
import type { Side } from "./statements.js";
import { namesBoundBy, nodesIn } from "./syntax.js";

export const THIS = "$this";

/** What a host that is a function is called with: a stand-in by each parameter's name. */
function argumentsFor({ parameters }: ts.SignatureDeclaration): string {
  const argumentFor = ({ name, dotDotDotToken }: ts.ParameterDeclaration, index: number): string => {
    if (ts.isIdentifier(name)) return dotDotDotToken ? `...${name.text}` : name.text;
    const names = namesBoundBy(name).join();
    const isFlat = name.elements.every((each) => ts.isBindingElement(each) && !each.propertyName);
    if (!isFlat) return `argument${index}`;
    return ts.isObjectBindingPattern(name) ? `{ ${names} }` : `[${names}]`;
  };
  return parameters
    .filter(({ name }) => name.getText() !== "this")
    .map(argumentFor)
    .join();
}

/** Statements that run the host, and return what it gives or declares. */
function bodyOf(host: ts.Node, text: string): string {
  if (ts.isFunctionLike(host)) return `return (${text}\n).call(this, ${argumentsFor(host)});`;
  if (ts.isExpression(host)) return `return (${text}\n);`;
  const declarations = ts.isVariableStatement(host) ? host.declarationList.declarations : [];
  const declared = [...declarations].flatMap(({ name }) => namesBoundBy(name));
  return `${text}\n;return ${declared.length === 1 ? declared[0] : `[${declared.join()}]`};`;
}

function withoutExports(text: string, host: ts.Node): string {
  const defaultExport = /(?<=^|[;}]\s*)export (default|=)\s*/gm;
  const namedExport = /(?<=^\s*|[;}]\s*)export\s+/gm;
  return text.replace(defaultExport, ts.isExportAssignment(host) ? "return " : "").replace(namedExport, "");
}

/** `super`, `import.meta` and `#name` parse only in their class or module, so they become plain names. */
const detach: ts.TransformerFactory<ts.SourceFile> = (context) => (file) => {
  const visit = (node: ts.Node): ts.Node => {
    if (ts.isPrivateIdentifier(node)) return ts.factory.createIdentifier(node.text.replace("#", "$"));
    if (node.kind === ts.SyntaxKind.SuperKeyword) return ts.factory.createIdentifier("$super");
    if (ts.isMetaProperty(node)) return ts.factory.createIdentifier("$meta");
    if (node.kind === ts.SyntaxKind.ImportKeyword) return ts.factory.createIdentifier("$import");
    return ts.isClassLike(node) ? node : ts.visitEachChild(node, visit, context);
  };
  return ts.visitEachChild(file, visit, context);
};

/** The source of a function that runs the excerpt in a scope. Throws a `SyntaxError` if that does not parse. */
export function programOf(host: ts.Node, side: Side): string {
  const body = `${withoutExports(side.prelude, host)} { ${bodyOf(host, withoutExports(side.host, host))} }`;
  const isAsync = nodesIn(host).some(ts.isAwaitExpression);
  const { outputText, diagnostics = [] } = ts.transpileModule(`(${isAsync ? "async " : ""}function () { ${body} })`, {
    fileName: host
      .getSourceFile()
      .fileName.replace(/\.[cm]?js$/, ".jsx")
      .replace(/\.[cm]ts$/, ".ts"),
    compilerOptions: { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.Preserve, jsx: ts.JsxEmit.React },
    transformers: { after: [detach] },
    reportDiagnostics: true,
  });
  if (diagnostics[0]) throw new SyntaxError(ts.flattenDiagnosticMessageText(diagnostics[0].messageText, "\n"));
  const excerpt = outputText.replace(/^"use strict";/, "").trim();
  const self = /\bthis\b/.test(side.prelude + side.host) ? THIS : "";
  return `(scope) => { with (scope) return (() => { "use strict"; return ${excerpt} })().call(${self}); }`;
}
