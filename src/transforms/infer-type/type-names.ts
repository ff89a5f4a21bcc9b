import { ts } from "#ts";
import type { ReduceCall } from "../../analysis/call/reduce-call.js";
import { refuse, refuseWith } from "../../analysis/refusal.js";
import { mayBe, seemsOnly } from "../../analysis/values/type-kinds.js";
import type { Refusal } from "../../catalog/reasons.js";
import type { FileTypes } from "../../checker/interface.js";
import { excerptOf, tokensOf } from "../../syntax/nodes.js";
import { identifiersIn } from "../../syntax/scope.js";
import { shortened } from "../../text/shorten.js";
import { DerivedNames } from "../naming/derived-names.js";
import { mentionsAny, tidied, withoutStrings } from "../naming/type-text.js";

const LONGEST_SPELLED_OUT = 30;
const LONGEST_WRITTEN = 160;

export interface Naming {
  /** For when a name that the file does not mention turns out not to be a global. */
  avoidsForeignNames?: boolean;
  /** Gives `"asc"` and `true` their own types. Numbers are widened still, since reducers count with them. */
  keepsLiterals?: boolean;
}

/** The names that a file declares or imports at its top level, and that may be those of types. */
function typeNamesIn(file: ts.SourceFile): ts.Identifier[] {
  return file.statements.flatMap((node) => {
    if (ts.isTypeAliasDeclaration(node)) return node.typeParameters ? [] : [node.name];
    const imported = ts.isImportDeclaration(node) && node.importClause?.namedBindings;
    const names = imported && ts.isNamedImports(imported) ? imported.elements.map(({ name }) => name) : [];
    return names.filter(({ text }) => /^[A-Z].*[a-z]/.test(text));
  });
}

export function givesAny(node: ts.Expression, printed: string): Refusal {
  const detail = `${excerptOf(node)} gives \`${shortened(printed, LONGEST_SPELLED_OUT * 2)}\`.`;
  return { reason: "only-any", detail, about: tokensOf(node) };
}

/** Names the types of expressions as a person would at the call. */
export class TypeNames {
  readonly #types: FileTypes;
  readonly #derived: DerivedNames;
  readonly #naming: Naming;

  constructor(call: ReduceCall, types: FileTypes, naming: Naming) {
    this.#types = types;
    this.#derived = new DerivedNames(call, types);
    this.#naming = naming;
  }

  of(value: ts.Expression): string {
    const isKept = this.#naming.keepsLiterals && seemsOnly(value, this.#types, "string", "boolean");
    return this.#best(value, isKept ? this.#types.textOf(value) : this.#types.widenedTextOf(value), () =>
      this.#derived.of(value),
    );
  }

  ofElementsIn(list: ts.Expression): string {
    const printed = this.#types.elementTextOf(list) ?? (mayBe(list, this.#types, "any", "unresolved") ? "any" : "{}");
    return this.#best(list, printed, () => this.#derived.ofElementsIn(list));
  }

  /** The compiler spells out an alias for `Partial<…>` and the like, though the file has a name for it. */
  #aliasFor(printed: string, at: ts.Node): string | undefined {
    return typeNamesIn(at.getSourceFile()).find((name) => this.#types.textOf(name) === printed)?.text;
  }

  #best(node: ts.Expression, printed: string, derive: () => string | undefined): string {
    if (mayBe(node, this.#types, "unresolved"))
      refuse("no-type-found", `The type of ${excerptOf(node)} cannot be resolved.`, node);
    const isUnwritable = printed.includes("import(") || printed.length > LONGEST_WRITTEN;
    const isLong = printed.length > LONGEST_SPELLED_OUT * (printed.includes("{") ? 1 : 2);
    const namesInFile = identifiersIn(node.getSourceFile());
    const hasForeignName = withoutStrings(printed)
      .match(/\b[A-Z]\w*/g)
      ?.some((name) => !namesInFile.has(name));
    const derived =
      (isUnwritable || isLong || (this.#naming.avoidsForeignNames && hasForeignName)) &&
      (this.#aliasFor(printed, node) ?? derive());
    if (derived) return derived;
    if (mentionsAny(printed)) refuseWith(givesAny(node, printed));
    if (isUnwritable || /\{\}|\bnever\[\]/.test(printed))
      refuse("no-type-found", `The type of ${excerptOf(node)} has no name here.`, node);
    return tidied(printed);
  }
}
