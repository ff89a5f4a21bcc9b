/* No checker reads a template, so the type of whatever one can reach must stay as it is. */

import { basename } from "node:path";
import { ts } from "#ts";
import type { Refusal } from "../../catalog/reasons.js";
import { mayBeChecked } from "../../checker/project-settings.js";
import { unique } from "../../collections.js";
import { markupOf, type Component } from "../../syntax/components/component.js";
import { exposedIn } from "../../syntax/components/top-level.js";
import { descendants } from "../../syntax/nodes.js";
import { shortened } from "../../text/shorten.js";
import type { ProjectState } from "../project-state.js";
import type { Fault } from "./candidate.js";
import type { EditedFiles } from "./edited-files.js";

const LONGEST_TYPE = 120;

type Sides = readonly [base: ProjectState, state: ProjectState];

interface Retyping {
  name: string;
  was: string;
  now: string;
}

/** A name that passes on the type of what its declaration mentions. */
interface Carrier {
  name: string;
  mentions: ReadonlySet<string>;
  /** For a value, its printed type on both sides, which tells whether it does. */
  types: (() => string[]) | undefined;
}

/** Without the `$` by which Svelte reads a store. */
const wordsIn = (text: string): Set<string> => new Set(text.match(/\p{ID_Continue}[\p{ID_Continue}$]*/gu));

/** A file's exposed values on both sides, each with a way to print its types. */
function valuesIn(
  path: string,
  file: ts.SourceFile,
  sides: Sides,
): { name: string; node: ts.Node; types(): string[] }[] {
  const lists = sides.map((side) => exposedIn(side.files.get(path) ?? file));
  return lists[0]!.map((value, index) => ({
    ...value,
    types: () =>
      sides.flatMap((side, at) => (lists[at]![index] ? side.typesIn(path).textOf(lists[at]![index].node) : [])),
  }));
}

/** Even a respelling counts: `v-for` gives a Record's keys another type than an index signature's. */
function retypingsIn(path: string, sides: Sides): Retyping[] {
  return valuesIn(path, sides[0].fileAt(path), sides).flatMap((value) => {
    const [was = "", now = was] = value.types();
    return was === now ? [] : [{ name: value.name, was, now }];
  });
}

function carriersIn(path: string, sides: Sides, isLoaded: boolean): Carrier[] {
  const file = sides[0].fileAt(path);
  const holderOf = (node: ts.Node): ts.Node => ts.findAncestor(node, ts.isVariableDeclaration) ?? node.parent;
  const values = valuesIn(path, file, sides).map((value) => ({
    name: value.name,
    mentions: wordsIn(ts.isImportClause(value.node.parent) ? "default" : holderOf(value.node).getText()),
    types: isLoaded ? () => value.types() : undefined,
  }));
  const others = descendants(file, (node) => !ts.isBlock(node)).flatMap((node): Carrier[] => {
    const passesOn =
      ts.isInterfaceDeclaration(node) ||
      ts.isTypeAliasDeclaration(node) ||
      ts.isClassDeclaration(node) ||
      ts.isTypeElement(node) ||
      ts.isImportOrExportSpecifier(node) ||
      ts.isExportAssignment(node);
    if (!passesOn) return [];
    return [{ name: node.name?.getText() ?? "default", mentions: wordsIn(node.getText()), types: undefined }];
  });
  return [...values, ...others];
}

/**
 * Every name through which a changed type can be reached, with that change. A type that prints as a name hides a change
 * within it, so names are followed through declarations. They are told apart by spelling alone, which errs towards more.
 */
function retypedNames(
  exporting: readonly string[],
  dependents: readonly string[],
  sides: Sides,
): Map<string, Retyping> {
  const reached = new Map(exporting.flatMap((path) => retypingsIn(path, sides)).map((each) => [each.name, each]));
  if (!reached.size) return reached;
  const loaded = new Set(sides[0].checker.ownFiles());
  const carriers = [...exporting, ...dependents].flatMap((path) => carriersIn(path, sides, loaded.has(path)));
  for (const [name, retyping] of reached) {
    for (const carrier of carriers.filter((each) => each.mentions.has(name) && !reached.has(each.name))) {
      const [was, now = was] = carrier.types?.() ?? [];
      const shows = was === undefined || was !== now || [...wordsIn(was)].some((word) => reached.has(word));
      if (shows) reached.set(carrier.name, retyping);
    }
  }
  return reached;
}

function refusalFor({ name, was, now }: Retyping, whose: string): Refusal {
  const [from, to] = [was, now].map((type) => shortened(type, LONGEST_TYPE));
  return {
    reason: "type-changed",
    types: [was, now],
    detail: `${whose} can see \`${name}\`, where \`${from}\` would become \`${to}\`.`,
  };
}

/** The first that it finds. `exporting` are the files where a type moved that may show outside, and `dependents` the files that use them. */
export function templateTypeFault(
  { base, state }: EditedFiles,
  exporting: readonly string[],
  dependents: readonly string[],
): Fault | undefined {
  const { settings } = base;
  const sides: Sides = [base, state];
  const affected = new Set([...exporting, ...dependents]);
  const isChecked = ({ script }: Component): boolean => mayBeChecked(script.path, script.text, settings.options);
  const components = unique([
    ...[...affected].flatMap((path) => base.surroundings.componentAt(path) ?? []),
    ...[...settings.components.values()].filter(({ externalScripts }) =>
      externalScripts.some((each) => affected.has(each)),
    ),
  ]);
  let retyped: Map<string, Retyping> | undefined;
  // By the words in the markup, since a name can be imported without a trace in the script, as in Nuxt.
  const mentionedIn = (component: Component): Retyping | undefined => {
    const plain = exporting.filter((path) => !settings.components.has(path));
    const words = wordsIn(markupOf(component));
    retyped ??= retypedNames(plain, dependents, sides);
    return [...retyped].find(([name]) => words.has(name.replace(/^\$+/, "")))?.[1];
  };
  for (const component of components.filter(isChecked)) {
    const { path } = component.script;
    const retyping =
      (settings.components.has(path) ? retypingsIn(path, sides)[0] : undefined) ?? mentionedIn(component);
    const whose = exporting.includes(path) ? "The template" : `The template of ${basename(component.path)}`;
    if (retyping) return { path, suspect: undefined, refusal: refusalFor(retyping, whose) };
  }
  return undefined;
}
