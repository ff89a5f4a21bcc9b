import { createRequire } from "node:module";
import type * as TsMorph from "ts-morph";

const require = createRequire(import.meta.url);

/**
 * ts-morph's entry point also loads its wrappers and a copy of the standard library, which only the bundled checker
 * needs. The path straight to its compiler is not public, so the entry point serves if an upgrade moves it.
 */
function load(): typeof TsMorph.ts {
  try {
    const compiler = createRequire(require.resolve("ts-morph"))("@ts-morph/common/dist/typescript.js");
    if (typeof compiler.createSourceFile === "function") return compiler;
  } catch {
    // Any fault that is not the path's shows again below.
  }
  return (require("ts-morph") as typeof TsMorph).ts;
}

/** What `#ts` stands for: ts-morph's own compiler. A copy, since each export of the original is a getter. */
export const ts: typeof TsMorph.ts = { ...load() };
