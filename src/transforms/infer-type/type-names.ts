import type { ts } from "#ts";
import type { ReduceCall } from "../../analysis/reduce-call.js";
import { refuse } from "../../analysis/refusal.js";
import { mayBe } from "../../analysis/type-kinds.js";
import type { FileTypes } from "../../checker/interface.js";
import { excerptOf } from "../../syntax/nodes.js";
import { identifiersIn } from "../../syntax/scope.js";
import { shortened } from "../../text/shorten.js";
import { DerivedNames } from "../naming/derived-names.js";
import { mentionsAny, withoutStrings } from "../naming/type-text.js";

const LONGEST_SPELLED_OUT = 30;
const LONGEST_WRITTEN = 160;

/** Names the types of expressions as a person would at the call. */
export class TypeNames {
  readonly #types: FileTypes;
  readonly #derived: DerivedNames;
  readonly #avoidsForeignNames: boolean;

  /** `avoidsForeignNames` is for when a name that the file does not mention turns out not to be a global. */
  constructor(call: ReduceCall, types: FileTypes, avoidsForeignNames: boolean) {
    this.#types = types;
    this.#derived = new DerivedNames(call, types);
    this.#avoidsForeignNames = avoidsForeignNames;
  }

  of(value: ts.Expression): string {
    return this.#best(value, this.#types.widenedTextOf(value), () => this.#derived.of(value));
  }

  ofElementsIn(list: ts.Expression): string {
    const printed = this.#types.elementTextOf(list) ?? (mayBe(list, this.#types, "any", "unresolved") ? "any" : "{}");
    return this.#best(list, printed, () => this.#derived.ofElementsIn(list));
  }

  #best(node: ts.Expression, printed: string, derive: () => string | undefined): string {
    if (mayBe(node, this.#types, "unresolved"))
      refuse("no-type-found", `The type of ${excerptOf(node)} cannot be resolved.`);
    const isUnwritable = printed.includes("import(") || printed.length > LONGEST_WRITTEN;
    const isLong = printed.length > LONGEST_SPELLED_OUT * (printed.includes("{") ? 1 : 2);
    const namesInFile = identifiersIn(node.getSourceFile());
    const hasForeignName = withoutStrings(printed)
      .match(/\b[A-Z]\w*/g)
      ?.some((name) => !namesInFile.has(name));
    const derived = (isUnwritable || isLong || (this.#avoidsForeignNames && hasForeignName)) && derive();
    if (derived) return derived;
    if (mentionsAny(printed))
      refuse("only-any", `${excerptOf(node)} gives \`${shortened(printed, LONGEST_SPELLED_OUT * 2)}\`.`);
    if (isUnwritable || /\{\}|\bnever\[\]/.test(printed))
      refuse("no-type-found", `The type of ${excerptOf(node)} has no name here.`);
    return printed.replaceAll("; }", " }");
  }
}
