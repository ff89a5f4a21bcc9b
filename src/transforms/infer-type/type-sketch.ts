import type { CollectionKind } from "../../analysis/aliasing/allocations.js";
import { refuse } from "../../analysis/refusal.js";
import { remember, unique } from "../../collections.js";
import { isCompound, isFunctionType, unionMembersOf } from "../naming/type-text.js";

/** An object that a literal spreads before it adds fields. */
export interface Base {
  type: string;
  fields: ReadonlyMap<string, string>;
  /** Whether `Omit` takes one field off it and keeps the rest, which it does not for a union or an index signature. */
  allowsOmit: boolean;
}

/** Everything seen to go into one place in the accumulator. */
export class TypeSketch {
  /** Types that can be written as they are. */
  readonly types = new Set<string>();
  kind: CollectionKind | undefined;
  /** Types of computed keys, and whether each has only so many values. */
  readonly keys = new Map<string, "finite" | "open">();
  /** One for each literal here that has one. */
  readonly bases: Base[] = [];
  /** Types of objects merged in whole, with their keys made optional. */
  readonly merged = new Set<string>();
  /** The field names of each literal that the place starts from. A field that one lacks is optional. */
  readonly literals: Set<string>[] = [];
  readonly fields = new Map<string, TypeSketch>();
  isTuple = false;
  holdsAny = false;
  /** Set where the compiler takes any value, as under the key in `{ ...acc, [side]: value }`. */
  isUnchecked = false;
  #contents: TypeSketch | undefined;

  /** An array's or a Set's items, or the values under computed keys. */
  get contents(): TypeSketch {
    return (this.#contents ??= new TypeSketch());
  }

  startEmpty(kind: CollectionKind): void {
    this.kind ??= kind;
    this.literals.push(new Set());
  }

  field(name: string): TypeSketch {
    return remember(this.fields, name, () => new TypeSketch());
  }

  /** One sketch for all the fields, since a computed key may lead to any of them. Those with a type of their own keep it. */
  everyField(): TypeSketch {
    const untyped = [...this.fields].filter(([, field]) => !field.types.size);
    const [first, ...others] = untyped.filter(([, field]) => field.kind === untyped[0]![1].kind);
    if (!first) return this.contents;
    for (const [name] of others) this.fields.set(name, first[1]);
    return first[1];
  }

  get isEmptyCollection(): boolean {
    return !this.fields.size && !this.keys.size && !this.bases.length && !this.merged.size && this.contents.isBlank;
  }

  get isBlank(): boolean {
    return !this.holdsAny && !this.types.size && !this.kind && !this.fields.size && !this.keys.size;
  }
}

const FROM_NOTHING = "The reducer does not show what goes into it.";

function unionOf(types: Iterable<string>): string {
  const isNullish = (type: string): number => Number(type === "null" || type === "undefined");
  const all = unique([...types].flatMap(unionMembersOf));
  const isCovered = (type: string): boolean =>
    type === "never" ||
    (type.startsWith('"') && all.includes("string")) ||
    ((type === "true" || type === "false") && all.includes("boolean"));
  const members = all.filter((type) => !isCovered(type)).sort((a, b) => isNullish(a) - isNullish(b));
  if (!members.length) refuse("no-type-found", FROM_NOTHING);
  return members.map((type) => (members.length > 1 && isFunctionType(type) ? `(${type})` : type)).join(" | ");
}

type Spell = (sketch: TypeSketch) => string;

function spellFields(fields: readonly (readonly [string, string])[], { literals }: TypeSketch): string {
  const members = fields.map(([name, type]) => {
    const isOptional = literals.some((literal) => !literal.has(name));
    return `${/^[A-Za-z_$][\w$]*$/.test(name) ? name : JSON.stringify(name)}${isOptional ? "?" : ""}: ${type}`;
  });
  return `{ ${members.join("; ")} }`;
}

/** `User & { seen: boolean }`, or `Omit<User, "id"> & { id: string }` where a field gives way to one of another type. */
function spellExtension(sketch: TypeSketch, base: Base, inner: Spell): string {
  const { bases, literals, keys, merged } = sketch;
  if (bases.length < literals.length || bases.some(({ type }) => type !== base.type) || keys.size || merged.size)
    refuse("no-type-found", "It holds objects made from several types.");
  const isSet = (name: string): boolean => literals.some((literal) => literal.has(name));
  const fields = [...sketch.fields]
    .filter(([name, field]) => !base.fields.has(name) || (isSet(name) && !field.isBlank))
    .map(([name, field]) => [name, inner(field)] as const)
    .filter(([name, type]) => type !== base.fields.get(name));
  const narrows = (type: string, old: string): boolean =>
    unionMembersOf(type).every((member) => unionMembersOf(old).includes(member));
  const replaced = fields.filter(([name, type]) => !narrows(type, base.fields.get(name) ?? type)).map(([name]) => name);
  const isAlwaysSet = (name: string): boolean => literals.every((literal) => literal.has(name));
  if (!fields.every(([name]) => !base.fields.has(name) || isAlwaysSet(name)) || (replaced.length && !base.allowsOmit))
    refuse("no-type-found", `It replaces a field of \`${base.type}\`.`);
  const omitted = replaced.map((name) => JSON.stringify(name)).join(" | ");
  const kept = omitted ? `Omit<${base.type}, ${omitted}>` : base.type;
  return fields.length ? `${kept} & ${spellFields(fields, sketch)}` : kept;
}

function spellObject(sketch: TypeSketch, inner: Spell): string {
  const { keys, fields, merged, bases } = sketch;
  if (bases[0]) return spellExtension(sketch, bases[0], inner);
  if (merged.size) {
    if (keys.size || fields.size || merged.size > 1) refuse("no-type-found", "It merges objects of several types.");
    return unionOf(merged);
  }
  if (keys.size) {
    const values = unionOf([sketch.contents, ...fields.values()].filter((each) => !each.isBlank).map(inner));
    const isFinite = !fields.size && [...keys.values()].every((extent) => extent === "finite");
    if (isFinite) return `Partial<Record<${unionOf(keys.keys())}, ${values}>>`;
    const kinds = [...keys]
      .map(([key, extent]) => (extent === "open" ? key : "string"))
      .concat(fields.size ? ["string"] : []);
    // A string key takes numbers too.
    const key = unionOf(kinds.filter((kind) => kind !== "number" || !kinds.includes("string")));
    return `Record<${key === "string | symbol" ? "PropertyKey" : key}, ${values}>`;
  }
  if (!fields.size) refuse("no-type-found", FROM_NOTHING);
  return spellFields(
    [...fields].map(([name, field]) => [name, inner(field)]),
    sketch,
  );
}

function spellCollection(sketch: TypeSketch, kind: CollectionKind, inner: Spell): string {
  if (kind === "object") return spellObject(sketch, inner);
  if (sketch.isTuple) return `[${[...sketch.fields.values()].map(inner).join(", ")}]`;
  const contents = inner(sketch.contents);
  if (kind === "map") return `Map<${unionOf(sketch.keys.keys())}, ${contents}>`;
  return kind === "set" ? `Set<${contents}>` : `${isCompound(contents) ? `(${contents})` : contents}[]`;
}

export function spell(sketch: TypeSketch, isInsideUnchecked = false): string {
  if (sketch.holdsAny) return sketch.types.size || sketch.kind ? "unknown" : refuse("only-any");
  const isUnchecked = isInsideUnchecked || sketch.isUnchecked;
  // A named type already covers the literals and the writes that go with it, if the compiler is there to say when not.
  const isNamed = [...sketch.types].some((type) => !/^(null|undefined|string|number|boolean)$/.test(type));
  const isCovered = isNamed && (!isUnchecked || sketch.isEmptyCollection);
  const inner: Spell = (part) => spell(part, isUnchecked);
  return unionOf([
    ...(sketch.kind && !isCovered ? [spellCollection(sketch, sketch.kind, inner)] : []),
    ...sketch.types,
  ]);
}
