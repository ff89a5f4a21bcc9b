import type { CollectionKind } from "../../analysis/fresh.js";
import { refuse } from "../../analysis/refusal.js";
import { remember, unique } from "../../collections.js";
import { isCompound, isFunctionType, unionMembersOf } from "./type-text.js";

/** Everything seen to go into one place in the accumulator. */
export class Shape {
  /** Types that can be written as they are. */
  readonly types = new Set<string>();
  kind: CollectionKind | undefined;
  /** Types of computed keys, and whether each has only so many values. */
  readonly keys = new Map<string, "finite" | "open">();
  /** Types of objects that a literal here spreads before it adds fields. */
  readonly bases = new Set<string>();
  /** Types of objects merged in whole. */
  readonly merged = new Set<string>();
  /** The field names of each literal that the place starts from. A field that one lacks is optional. */
  readonly literals: Set<string>[] = [];
  readonly fields = new Map<string, Shape>();
  isTuple = false;
  #contents: Shape | undefined;

  /** An array's or a Set's items, or the values under computed keys. */
  get contents(): Shape {
    return (this.#contents ??= new Shape());
  }

  field(name: string): Shape {
    return remember(this.fields, name, () => new Shape());
  }

  /** One shape for all the fields, since a computed key may lead to any of them. Those with a type of their own keep it. */
  everyField(): Shape {
    const untyped = [...this.fields].filter(([, field]) => !field.types.size);
    const [first, ...others] = untyped.filter(([, field]) => field.kind === untyped[0]![1].kind);
    if (!first) return this.contents;
    for (const [name] of others) this.fields.set(name, first[1]);
    return first[1];
  }

  get isBlank(): boolean {
    return !this.types.size && !this.kind && !this.fields.size && !this.keys.size;
  }
}

const FROM_NOTHING = "The reducer does not show what goes into it.";

function unionOf(types: Iterable<string>): string {
  const isNullish = (type: string): number => Number(type === "null" || type === "undefined");
  const members = unique([...types].flatMap(unionMembersOf))
    .filter((type) => type !== "never")
    .sort((a, b) => isNullish(a) - isNullish(b));
  if (!members.length) refuse("no-type-found", FROM_NOTHING);
  return members.map((type) => (members.length > 1 && isFunctionType(type) ? `(${type})` : type)).join(" | ");
}

function spellObject(shape: Shape): string {
  const { keys, fields, merged, literals, bases } = shape;
  if (merged.size) {
    if (keys.size || fields.size || merged.size > 1) refuse("no-type-found", "It merges objects of several types.");
    const source = unionOf(merged);
    return /^(Partial<|Record<(string|number),|\{ ?\[)/.test(source) ? source : `Partial<${source}>`;
  }
  if (keys.size) {
    const values = unionOf([shape.contents, ...fields.values()].filter((each) => !each.isBlank).map(spell));
    const isFinite = !fields.size && [...keys.values()].every((extent) => extent === "finite");
    if (isFinite) return `Partial<Record<${unionOf(keys.keys())}, ${values}>>`;
    const kinds = [...keys]
      .map(([key, extent]) => (extent === "open" ? key : "string"))
      .concat(fields.size ? ["string"] : []);
    // A string key takes numbers too.
    const key = unionOf(kinds.filter((kind) => kind !== "number" || !kinds.includes("string")));
    return `Record<${key === "string | symbol" ? "PropertyKey" : key}, ${values}>`;
  }
  if (bases.size > 1) refuse("no-type-found", "It holds objects made from several types.");
  if (!fields.size) return unionOf(bases);
  const members = [...fields].map(([name, field]) => {
    const isOptional = literals.some((literal) => !literal.has(name));
    return `${/^[A-Za-z_$][\w$]*$/.test(name) ? name : JSON.stringify(name)}${isOptional ? "?" : ""}: ${spell(field)}`;
  });
  return [...bases, `{ ${members.join("; ")} }`].join(" & ");
}

function spellCollection(shape: Shape, kind: CollectionKind): string {
  if (kind === "object") return spellObject(shape);
  if (shape.isTuple) return `[${[...shape.fields.values()].map(spell).join(", ")}]`;
  const contents = spell(shape.contents);
  if (kind === "map") return `Map<${unionOf(shape.keys.keys())}, ${contents}>`;
  return kind === "set" ? `Set<${contents}>` : `${isCompound(contents) ? `(${contents})` : contents}[]`;
}

export function spell(shape: Shape): string {
  // A named type already covers the literals and the writes that go with it; the compiler will say if not.
  const isNamed = [...shape.types].some((type) => !/^(null|undefined|string|number|boolean)$/.test(type));
  return unionOf([...(shape.kind && !isNamed ? [spellCollection(shape, shape.kind)] : []), ...shape.types]);
}
