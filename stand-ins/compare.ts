/* Runs a rewrite before and after in many worlds, and looks for a difference. */

import type { ts } from "ts-morph";
import { hintsFor } from "./hints.js";
import { programOf } from "./program.js";
import { Sandbox, unlessItHangs, type Observation, type Program } from "./sandbox.js";
import type { Excerpt, Rewrite, Side } from "./statements.js";
import { guidesFor } from "./type-guide.js";
import { World } from "./world.js";

export type Verdict =
  | { outcome: "same" }
  | { outcome: "not run"; why: string }
  | { outcome: "differing"; was: string; now: string; excerpt: Excerpt };

const WORLDS = 45;

function firstDifference(was: readonly string[], now: readonly string[]): [string, string] | undefined {
  for (let index = 0; index < Math.max(was.length, now.length); index++)
    if (was[index] !== now[index]) return [was[index] ?? "nothing more", now[index] ?? "nothing more"];
  return undefined;
}

function differenceBetween(was: Observation, now: Observation, { assumes }: Rewrite): [string, string] | undefined {
  if (was.ending === "says nothing" || now.ending === "says nothing") return undefined;
  const endings: [string, string] = [`${was.ending} ${was.value}`, `${now.ending} ${now.value}`];
  if (was.ending === "throws") {
    const isAssumedAway = assumes.includes("non-empty-list") || assumes.includes("array-receiver");
    return now.ending === "throws" || isAssumedAway ? undefined : endings;
  }
  if (endings[0] !== endings[1]) return endings;
  const changes = assumes.includes("seed-identity") ? undefined : firstDifference(was.changes, now.changes);
  return firstDifference(was.effects, now.effects) ?? changes;
}

function compareExcerpt(rewrite: Rewrite, excerpt: Excerpt, checker: ts.TypeChecker | undefined): Verdict {
  if (JSON.stringify(excerpt.before) === JSON.stringify(excerpt.after))
    return { outcome: "not run", why: "the edit is elsewhere" };
  const sandbox = new Sandbox();
  const load = (side: Side): Program | string => {
    try {
      return sandbox.load(programOf(excerpt.host, side));
    } catch (error) {
      return String(error);
    }
  };
  const [before, after] = [load(excerpt.counted), load(excerpt.after)];
  if (typeof before === "string") return { outcome: "not run", why: "it does not parse by itself" };
  if (typeof after === "string") return { outcome: "differing", was: "parses", now: after, excerpt };

  const guides = checker ? guidesFor(rewrite, excerpt, checker) : new Map();
  const setting = { realm: sandbox.realm, hints: hintsFor(rewrite, excerpt), guides };
  let running: Program = before;
  const observe = (program: Program, world: World): Observation => sandbox.observe((running = program), world);
  const inEveryWorld = (): Verdict => {
    let hasStepped = false;
    for (let seed = 0; seed < WORLDS; seed++) {
      const world = new World(seed, setting);
      const [was, now] = [observe(before, world), observe(after, new World(seed, setting))];
      const difference = differenceBetween(was, now, rewrite);
      if (difference) return { outcome: "differing", was: difference[0], now: difference[1], excerpt };
      hasStepped ||= was.steps > 1 && was.ending === "returns" && now.ending === "returns";
      if (!world.wasAsked) break;
    }
    return hasStepped ? { outcome: "same" } : { outcome: "not run", why: "no world takes it through two steps" };
  };
  const verdict = unlessItHangs(inEveryWorld);
  if (verdict) return verdict;
  return running === before
    ? { outcome: "not run", why: "it does not end among stand-ins" }
    : { outcome: "differing", was: "ends", now: "hangs", excerpt };
}

/** With a checker of the rewrite's file, the stand-ins fit their types. */
export function compare(rewrite: Rewrite, checker?: ts.TypeChecker): Verdict {
  let verdict: Verdict = { outcome: "not run", why: "no statement holds the call and its edits" };
  for (const excerpt of rewrite.excerpts) {
    verdict = compareExcerpt(rewrite, excerpt, checker);
    if (verdict.outcome !== "not run") break;
  }
  return verdict;
}

export function explain({ was, now, excerpt }: Verdict & { outcome: "differing" }): string {
  const codeOf = ({ prelude, host }: Side): string => prelude + host;
  const [before, after] = [codeOf(excerpt.before), codeOf(excerpt.after)];
  return `was: ${was.slice(0, 300)}\nnow: ${now.slice(0, 300)}\n--- before\n${before}\n--- after\n${after}`;
}
