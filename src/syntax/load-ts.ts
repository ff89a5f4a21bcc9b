import { createRequire } from "node:module";
import type * as TsMorph from "ts-morph";

const besideTsMorph = createRequire(createRequire(import.meta.url).resolve("ts-morph"));

/**
 * What `#ts` stands for: ts-morph's own compiler, without the wrappers and the copy of the standard library that its
 * entry point loads too. Only the bundled checker needs them.
 */
export const ts: typeof TsMorph.ts = besideTsMorph("@ts-morph/common/dist/typescript.js");
