/* The shell commands with which a project may run its formatter, read as text and never run. */

import path from "node:path";
import { readManifest, readOrEmpty } from "../manifests.js";

export interface Command {
  /** Where it runs. */
  folder: string;
  text: string;
  /** In lint-staged, the glob of the files that it is given. */
  glob?: string | undefined;
}

const LINT_STAGED_FILES = [
  ".lintstagedrc",
  ...["json", "yaml", "yml"].map((extension) => `.lintstagedrc.${extension}`),
  ...["js", "cjs", "mjs", "ts"].flatMap((extension) => [
    `.lintstagedrc.${extension}`,
    `lint-staged.config.${extension}`,
  ]),
];
/** JSON, YAML and JavaScript all have to quote a key that starts with a star. */
const GLOB_KEY = /["']([^"'\n]*\*[^"'\n]*)["']\s*:/;
/** A string of JSON or JavaScript, or the rest of a line of YAML. */
const VALUE = /"((?:\\.|[^"\\\n])*)"|'([^'\n]*)'|`([^`]*)`|(\w[^"'`\n]*)/g;

function lintStagedCommands(config: string, folder: string): Command[] {
  const pieces = config.replace(/^\s*(#|\/\/).*/gm, "").split(GLOB_KEY);
  // Keys and values take turns, after what precedes the first key.
  return pieces.flatMap((piece, index) => {
    if (index % 2) return [];
    const key = pieces[index - 1];
    const glob = key === undefined || key.includes("/") ? key : `**/${key}`;
    const texts = Array.from(piece.matchAll(VALUE), (match) => match.slice(1).join("").replaceAll('\\"', '"'));
    return texts.map((text) => ({ folder, text, glob }));
  });
}

export function commandsIn(folder: string): Command[] {
  const manifest = readManifest(folder, "package.json");
  const scripts = Object.values(manifest["scripts"] ?? {}).map((text) => ({ folder, text: String(text) }));
  const configs = [
    JSON.stringify(manifest["lint-staged"] ?? {}),
    ...LINT_STAGED_FILES.flatMap((name) => readOrEmpty(path.join(folder, name), String) ?? []),
  ];
  return [...scripts, ...configs.flatMap((config) => lintStagedCommands(config, folder))];
}
