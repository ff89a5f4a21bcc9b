/*
 * Makes the values behind the names that an excerpt takes from outside. Each is decided by the world's seed and by how
 * it was reached, so two spellings of one computation meet the same values.
 */

import { describe } from "./describe.js";
import type { Hint, Hints } from "./hints.js";
import { standIn } from "./stand-in.js";
import type { Guide, Guides, Shape } from "./type-guide.js";

/** The globals of the context in which the excerpt runs. */
export type Realm = typeof globalThis;

export interface Place {
  /** Tells the value from every other, as in `rows[1].get("a")`. */
  label: string;
  /** The key of its guide, as in `rows[].get()`. */
  route: string;
  /** The key of its hint, as in `get()`. */
  name: string;
  guide?: Guide | undefined;
}

export interface Setting {
  realm: Realm;
  hints: Hints;
  guides: Guides;
}

const PRIMITIVES = ["a", "b", "ab", "", 0, 1, 2, true, false, undefined, null];
const LIST_LENGTHS = [0, 1, 3, 3];
const LONGEST_LABEL = 60;
const DEEPEST_LIST = 3;
/** An untyped value is a primitive once in so many times. Code gets furthest where that is seldom. */
const PRIMITIVE_ODDS = [1000, 12, 4];
const LIST_ODDS = 5;

/** FNV-1a, mixed once more so that the low bits are even. */
function hash(text: string): number {
  let sum = 2166136261;
  for (let index = 0; index < text.length; index++) sum = Math.imul(sum ^ text.charCodeAt(index), 16777619);
  return Math.imul(sum ^ (sum >>> 15), 2246822507) >>> 4;
}

const shortened = (label: string): string =>
  label.length > LONGEST_LABEL ? `${hash(label).toString(36)}~${label.slice(-LONGEST_LABEL / 2)}` : label;

/** Only for a type such as `string`. A literal type has its one value. */
const comparedValuesLike = (values: readonly unknown[], hint: Hint | undefined): unknown[] =>
  values.length > 1 && Array.isArray(hint) ? hint.filter((value) => typeof value === typeof values[0]) : [];

export const placeOf = (name: string): Place => ({ label: name, route: name, name });

export class World {
  /** The calls and writes that reached stand-ins, in order. */
  readonly effects: string[] = [];
  readonly labels = new WeakMap<object, string>();
  private readonly values = new Map<string, unknown>();
  /** What each real collection held when it was made. */
  private readonly contents = new Map<string, string>();

  constructor(
    private readonly seed: number,
    readonly setting: Setting,
  ) {}

  /** If not, the excerpt took nothing from outside, and runs alike in every world. */
  get wasAsked(): boolean {
    return this.values.size > 0;
  }

  roll(question: string, sides: number): number {
    return hash(`${this.seed} ${question}`) % sides;
  }

  describe(value: unknown): string {
    return describe(value, this.labels);
  }

  valueAt(wanted: Place): unknown {
    const guide = this.setting.guides.get(wanted.route) ?? wanted.guide;
    const place = { ...wanted, label: shortened(wanted.label), guide };
    if (!this.values.has(place.label)) {
      const shapes = guide?.() ?? [];
      const value = shapes.length ? this.typed(place, this.pick(place, shapes)) : this.untyped(place);
      this.values.set(place.label, value);
      if (value && typeof value === "object") this.contents.set(place.label, this.describe(value));
    }
    return this.values.get(place.label);
  }

  /** The real collections that the excerpt was given, and has changed. */
  changedInputs(): string[] {
    const changed = [...this.contents].filter(([label, was]) => this.describe(this.values.get(label)) !== was);
    return changed.map(([label]) => `${label} is ${this.describe(this.values.get(label))}`).sort();
  }

  private pick<Choice>({ label }: Place, choices: readonly Choice[]): Choice {
    return choices[this.roll(`${choices.length} ${label}`, choices.length)]!;
  }

  private itemAt({ label, route, name }: Place, key: string | number, guide?: Guide): unknown {
    return this.valueAt({ label: `${label}[${key}]`, route: `${route}[]`, name: `${name}[]`, guide });
  }

  /** The last item may be an earlier one again, so that keys collide. */
  private listAt(place: Place, item?: Guide): unknown[] {
    const length = this.pick(place, LIST_LENGTHS);
    const keyAt = (index: number): number => (index === 2 ? this.roll(`again ${place.label}`, 3) : index);
    return this.setting.realm.Array.from({ length }, (_, index) => this.itemAt(place, keyAt(index), item));
  }

  private recordAt(place: Place, keys: readonly string[], guideOf?: (key: string) => Guide | undefined): object {
    return this.setting.realm.Object.fromEntries(keys.map((key) => [key, this.itemAt(place, key, guideOf?.(key))]));
  }

  private untyped(place: Place): unknown {
    const { label, name } = place;
    const hint = this.setting.hints.get(name);
    if (hint === "list") return this.listAt(place);
    if (hint === "record") return this.recordAt(place, ["k", "m"]);
    if (hint === "function") return standIn(this, place);
    if (hint && this.roll(`equal ${label}`, 2) === 0) return this.pick(place, hint);
    const isShallow = label.split("[").length <= DEEPEST_LIST;
    if (isShallow && this.roll(`list ${label}`, LIST_ODDS) === 0) return this.listAt(place);
    const odds = PRIMITIVE_ODDS[this.seed % PRIMITIVE_ODDS.length]!;
    return this.roll(`primitive ${label}`, odds) === 0 ? this.pick(place, PRIMITIVES) : standIn(this, place);
  }

  private typed(place: Place, shape: Shape): unknown {
    const { realm, hints } = this.setting;
    switch (shape.kind) {
      case "primitive":
        return this.pick(place, [...shape.values, ...comparedValuesLike(shape.values, hints.get(place.name))]);
      case "list":
        return place.route.split("[").length > DEEPEST_LIST + 1 ? new realm.Array() : this.listAt(place, shape.item);
      case "tuple":
        return realm.Array.from(shape.items, (item, index) => this.itemAt(place, index, item));
      case "set":
        return new realm.Set(this.listAt(place, shape.item));
      case "map":
        return new realm.Map(
          this.listAt(place, shape.key).map((key, index) => [key, this.itemAt(place, `value ${index}`, shape.item)]),
        );
      case "promise":
        return realm.Promise.resolve(this.itemAt(place, "awaited", shape.item));
      case "object":
        if (hints.get(place.name) === "record") return this.recordAt(place, shape.keys, shape.property);
        return standIn(this, place, shape);
    }
  }
}
