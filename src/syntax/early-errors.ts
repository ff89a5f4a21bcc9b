/*
 * Errors that stop an engine from loading a file. TypeScript's parser lets most of them pass, and leaves them to its
 * checker, which says nothing of unchecked JavaScript or under `@ts-ignore`.
 */

import { createRequire } from "node:module";
import type * as Acorn from "acorn";
import { ts } from "#ts";
import { Attached, remember } from "../collections.js";
import { causeOf } from "../errors.js";
import { blockTextsIn } from "./components/component.js";
import { isComponentScript, isJavaScript } from "./file-kinds.js";

/** The JavaScript of a file, for a parser that knows only the standard. */
type ToJavaScript = (text: string, fileName: string) => string;

const asWritten: ToJavaScript = (text) => text;

/** This target lowers JSX, decorators and newer proposals, and leaves what a rewrite can write as it is. */
const transpiled: ToJavaScript = (text, fileName) =>
  ts.transpileModule(text, {
    fileName: /\.[cm]?ts$/.test(fileName) ? "file.ts" : "file.tsx",
    compilerOptions: {
      target: ts.ScriptTarget.ES2022,
      module: ts.ModuleKind.Preserve,
      jsx: ts.JsxEmit.React,
      experimentalDecorators: true,
    },
  }).outputText;

const viewsByFile = new Attached<ts.SourceFile, ToJavaScript | undefined>();
const loadsByFile = new Attached<ts.SourceFile, boolean>();

function errorInCode(code: string, isModule: boolean): string | undefined {
  const { parse } = createRequire(import.meta.url)("acorn") as typeof Acorn;
  try {
    parse(code, {
      ecmaVersion: "latest",
      sourceType: isModule ? "module" : "script",
      allowReturnOutsideFunction: true,
      allowImportExportEverywhere: true,
    });
    return undefined;
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    return causeOf(error).replace(/ \(\d+:\d+\)$/, "");
  }
}

function errorIn(file: ts.SourceFile, view: ToJavaScript): string | undefined {
  const { text, fileName } = file;
  if (!isComponentScript(fileName)) return errorInCode(view(text, fileName), ts.isExternalModule(file));
  // Each block has its own names, and may export one from the markup. The parser looks at exports last.
  return blockTextsIn(text)
    .map((block) => errorInCode(view(block, fileName), true))
    .find((error) => error && !/^Export '.*' is not defined/.test(error));
}

/** Why the edited file may not load, where the checker might not say so. */
export function earlyErrorAfter(original: ts.SourceFile, edited: ts.SourceFile): string | undefined {
  const isScript = isJavaScript(original.fileName);
  if (!isScript && !/@ts-(ignore|expect-error|nocheck)/i.test(original.text)) return undefined;
  const views = [...(isScript ? [asWritten] : []), transpiled];
  if (remember(loadsByFile, edited, () => !errorIn(edited, views[0]!))) return undefined;
  const view = remember(viewsByFile, original, () => views.find((each) => !errorIn(original, each)));
  if (!view) return `The file has a syntax error already, which could hide another: ${errorIn(original, transpiled)}.`;
  const error = errorIn(edited, view);
  return error && `SyntaxError: ${error}.`;
}
