/* The questions that presence.ts asks: whether a type hides something missing, in a value or some levels inside it. */

import type { ts } from "#ts";

export interface Depth {
  /** 0 is the value, 1 its items and properties, and so on. */
  depth: number;
  andBelow: boolean;
  /** Set behind a cast, which hides even an `undefined` that the type underneath admits to. */
  isCast?: boolean | undefined;
}

/** That the type of an expression hides nothing missing at a level. */
export type Claim = Depth & { node: ts.Expression };

/** What a claim rests on, or false if it does not hold. */
export type Grounds = Claim[] | false;

const DEEPEST = 4;

export const THROUGHOUT: Depth = { depth: 0, andBelow: true };
export const INSIDE: Depth = { depth: 1, andBelow: true };

export function claims(nodes: readonly ts.Expression[], { depth, andBelow, isCast }: Depth): Claim[] {
  return nodes.map((node) => ({ node, depth, andBelow, isCast }));
}

/** The same level, seen from what holds the value. */
export function inHolder(level: Depth): Depth {
  return level.depth < DEEPEST ? { ...level, depth: level.depth + 1 } : { ...level, andBelow: true };
}

/** The same level, seen from an item or a property of the value. */
export function inMember(level: Depth): Depth {
  return { ...level, depth: Math.max(level.depth - 1, 0) };
}

export function together(...all: Grounds[]): Grounds {
  return all.every((each) => each !== false) && all.flat();
}
