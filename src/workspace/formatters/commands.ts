/* The shell commands with which a project may run its formatter, read as text and never run. */

import path from "node:path";
import { FORMATTER_NAMES, type FormatterName } from "../../catalog/formatters.js";
import { readManifest, readOrEmpty } from "../manifests.js";

/** A formatter, as a command starts it. */
export interface Command {
  name: FormatterName;
  args: string[];
  /** Where it runs. */
  folder: string;
  /** In lint-staged, the glob of the files that it is given. */
  glob: string | undefined;
}

type Start = Pick<Command, "name" | "args">;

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

const SIMPLE_COMMAND = /(?:"[^"]*"|'[^']*'|[^"'&|;<>()])+/g;
const WORD = /(?:"[^"]*"|'[^']*'|[^\s"'])+/g;
/** What follows one of these, or an assignment to a variable, is a program even if a script has its name. */
const LAUNCHER = /^(npx|pnpx|bunx|exec|dlx|x|xargs|env|cross-env|\w+=.*)$/;

function wordsOf(command: string): string[] {
  return (command.match(WORD) ?? []).map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"));
}

/** The formatters that a line of shell starts, itself or through `scripts`. `extra` goes to its last command. */
function startsIn(line: string, extra: readonly string[], scripts: ReadonlyMap<string, string>): Start[] {
  const commands = (line.match(SIMPLE_COMMAND) ?? []).map(wordsOf);
  commands.at(-1)?.push(...extra);
  return commands.flatMap((words) => {
    for (const [index, word] of words.entries()) {
      const args = words.slice(index + 1).filter((each) => each !== "--");
      const previous = words.slice(0, index).findLast((each) => !each.startsWith("-"));
      const script = previous !== undefined && !LAUNCHER.test(previous) && scripts.get(word);
      if (script) return startsIn(script, args, without(scripts, word));
      const name = FORMATTER_NAMES.find((each) => each === path.basename(word).split("@")[0]);
      if (name) return { name, args };
    }
    // `concurrently` and `sh -c` take whole commands in quotes.
    return words.filter((word) => /\s/.test(word)).flatMap((word) => startsIn(word, [], scripts));
  });
}

/** A script that names itself means the program of that name. */
function without(scripts: ReadonlyMap<string, string>, name: string): Map<string, string> {
  return new Map([...scripts].filter(([each]) => each !== name));
}

function lintStagedLines(config: string): { line: string; glob: string | undefined }[] {
  const pieces = config.replace(/^\s*(#|\/\/).*/gm, "").split(GLOB_KEY);
  // Keys and values take turns, after what precedes the first key.
  return pieces.flatMap((piece, index) => {
    if (index % 2) return [];
    const key = pieces[index - 1];
    const glob = key === undefined || key.includes("/") ? key : `**/${key}`;
    const texts = Array.from(piece.matchAll(VALUE), (match) => match.slice(1).join("").replaceAll('\\"', '"'));
    return texts.map((line) => ({ line, glob }));
  });
}

export function commandsIn(folder: string): Command[] {
  const manifest = readManifest(folder, "package.json");
  const scripts = new Map(Object.entries(manifest["scripts"] ?? {}).map(([name, line]) => [name, String(line)]));
  const configs = [
    JSON.stringify(manifest["lint-staged"] ?? {}),
    ...LINT_STAGED_FILES.flatMap((name) => readOrEmpty(path.join(folder, name), String) ?? []),
  ];
  const scripted = [...scripts]
    .flatMap(([name, line]) => startsIn(line, [], without(scripts, name)))
    .map((start) => ({ ...start, folder, glob: undefined }));
  const staged = configs
    .flatMap(lintStagedLines)
    .flatMap(({ line, glob }) => startsIn(line, [], scripts).map((start) => ({ ...start, folder, glob })));
  return [...scripted, ...staged];
}
