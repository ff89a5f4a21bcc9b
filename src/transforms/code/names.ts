/* Names for new variables. */

import type { ts } from "#ts";
import { identifiersIn, isValueReference, lookUp } from "../../syntax/scope.js";

const GLOBALS_IN_NEW_CODE = ["Object", "Map", "Set"];

type Wishes = [...(string | undefined)[], string];

/** The first wish that is free, or else `stem` with a number. */
export function firstFree(wishes: readonly string[], stem: string, isFree: (name: string) => boolean): string {
  let name = wishes.find(isFree);
  for (let suffix = 2; name === undefined; suffix++) name = [stem + suffix].find(isFree);
  return name;
}

/** Hands out names that hide nothing visible in a function and clash with nothing in it. */
export class Names {
  readonly #scope: ts.Node;
  readonly #given: Set<string>;

  /** `taken`: names that the same rewrite declares around the scope. */
  constructor(scope: ts.Node, taken: readonly string[] = []) {
    this.#given = new Set([...GLOBALS_IN_NEW_CODE, ...taken]);
    this.#scope = scope;
  }

  /** For a variable in a block of its own, so the same name can serve again. A wish may be missing, but not the last. */
  unused(...wishes: Wishes): string {
    const namesVariable = (node: ts.Identifier): boolean =>
      isValueReference(node) || lookUp(node.text, node).length > 0;
    const isFree = (name: string): boolean =>
      !identifiersIn(this.#scope).get(name)?.some(namesVariable) &&
      !lookUp(name, this.#scope).length &&
      !this.#given.has(name);
    const names = wishes.filter((wish) => wish !== undefined);
    return firstFree(names, names[0]!, isFree);
  }

  claim(...wishes: Wishes): string {
    const name = this.unused(...wishes);
    this.#given.add(name);
    return name;
  }
}
