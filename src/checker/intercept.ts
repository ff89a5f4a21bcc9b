import { remember } from "../collections.js";
import type { Checker, Compiler, FileTypes, NodeSpan } from "./interface.js";

/** Runs a question about some files. */
export type Ask = <T>(files: readonly string[], question: () => T) => T;

function keyOf(argument: unknown): string {
  const { pos, end } = (argument ?? {}) as Partial<NodeSpan>;
  if (pos !== undefined) return `${pos}-${end}`;
  return Array.isArray(argument) ? `[${argument.map(keyOf).join()}]` : JSON.stringify(argument);
}

function typesThrough(types: FileTypes, file: string, ask: Ask): FileTypes {
  const questions = Object.entries(types) as [string, (...args: unknown[]) => unknown][];
  const intercepted = questions.map(([name, question]) => {
    const answers = new Map<string, unknown>();
    return [name, (...args: unknown[]) => remember(answers, keyOf(args), () => ask([file], () => question(...args)))];
  });
  return Object.fromEntries(intercepted) as FileTypes;
}

function checkerThrough(checker: Checker, ask: Ask): Checker {
  return {
    ...checker,
    typesIn: (file) => typesThrough(checker.typesIn(file), file, ask),
    diagnosticsIn: (files) => ask(files, () => checker.diagnosticsIn(files)),
    withTexts: (changed) => checkerThrough(checker.withTexts(changed), ask),
  };
}

/** Puts every question through `ask`. The analyses repeat theirs freely, so each type question goes only once. */
export function intercepted(compiler: Compiler, ask: Ask): Compiler {
  return { ...compiler, open: (settings, texts) => checkerThrough(compiler.open(settings, texts), ask) };
}
