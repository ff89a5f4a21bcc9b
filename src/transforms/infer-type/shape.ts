import type { CollectionKind } from "../../analysis/fresh.js";
import { refuse } from "../../analysis/refusal.js";
import { remember } from "../../collections.js";

/** Everything seen to go into one place in the accumulator. */
export class Shape {
  /** Types that can be written as they are. */
  readonly types = new Set<string>();
  kind: CollectionKind | undefined;
  /** Types of computed keys, and whether each has only so many values. */
  readonly keys = new Map<string, { isFinite: boolean }>();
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

  get isBlank(): boolean {
    return !this.types.size && !this.kind && !this.fields.size && !this.keys.size;
  }
}

const FROM_NOTHING = "The reducer does not show what goes into it.";

/** Whether a type has a union, an intersection or the like at its top level. */
function isCompound(type: string): boolean {
  let outline = type.replace(/"(\\.|[^"])*"|'(\\.|[^'])*'/g, "").replaceAll("=>", "|");
  for (let previous = ""; previous !== outline;) {
    previous = outline;
    outline = outline.replace(/<[^<>]*>|\([^()]*\)|\{[^{}]*\}|\[[^[\]]*\]/g, "");
  }
  return /\s/.test(outline);
}

function unionOf(types: Iterable<string>): string {
  const members = [...types].flatMap((type) => (/^[\w\s|]+$/.test(type) ? type.split(" | ") : [type]));
  const isNullish = (type: string): number => Number(type === "null" || type === "undefined");
  const distinct = [...new Set(members)].sort((a, b) => isNullish(a) - isNullish(b));
  if (!distinct.length) refuse("no-type-found", FROM_NOTHING);
  return distinct
    .map((type) => (distinct.length > 1 && type.startsWith("(") && type.includes("=>") ? `(${type})` : type))
    .join(" | ");
}

function spellObject(shape: Shape): string {
  const { keys, fields, merged, literals } = shape;
  if (merged.size) {
    if (keys.size || fields.size || merged.size > 1) refuse("no-type-found", "It merges objects of several types.");
    const source = unionOf(merged);
    return /^(Partial<|Record<(string|number),|\{ ?\[)/.test(source) ? source : `Partial<${source}>`;
  }
  if (keys.size) {
    const values = unionOf([shape.contents, ...fields.values()].filter((each) => !each.isBlank).map(spell));
    const isFinite = !fields.size && [...keys.values()].every((key) => key.isFinite);
    if (isFinite) return `Partial<Record<${unionOf(keys.keys())}, ${values}>>`;
    return `Record<${keys.size === 1 && keys.has("number") && !fields.size ? "number" : "string"}, ${values}>`;
  }
  if (!fields.size) refuse("no-type-found", FROM_NOTHING);
  const members = [...fields].map(([name, field]) => {
    const isOptional = literals.some((literal) => !literal.has(name));
    return `${/^[A-Za-z_$][\w$]*$/.test(name) ? name : JSON.stringify(name)}${isOptional ? "?" : ""}: ${spell(field)}`;
  });
  return `{ ${members.join("; ")} }`;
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
