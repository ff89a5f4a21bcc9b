import type { Result } from "../result.js";
import { github } from "./github.js";
import { gitlab } from "./gitlab.js";
import { markdown } from "./markdown.js";
import { patch } from "./patch.js";
import { pretty, type View } from "./pretty.js";
import { sarif } from "./sarif.js";
import { toJson } from "./text.js";

export const REPORTERS = { pretty, patch, json: toJson, markdown, github, gitlab, sarif } satisfies Record<
  string,
  (result: Result, view: View) => string | Buffer
>;

export type Format = keyof typeof REPORTERS;

export const FORMATS = Object.keys(REPORTERS) as Format[];
