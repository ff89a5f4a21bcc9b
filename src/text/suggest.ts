import { diffChars } from "diff";

/** ` Did you mean "x"?` for the candidate nearest to a mistyped word, or nothing if none is near. */
export function didYouMean(
  word: string,
  candidates: readonly string[],
  spell: (candidate: string) => string = String,
): string {
  const ranked = candidates
    .map((candidate) => ({ candidate, distance: distanceBetween(word, candidate) }))
    .filter(({ candidate, distance }) => distance <= Math.max(2, candidate.length / 2))
    .sort((a, b) => a.distance - b.distance);
  return ranked[0] ? ` Did you mean "${spell(ranked[0].candidate)}"?` : "";
}

function distanceBetween(a: string, b: string): number {
  return diffChars(a, b, { ignoreCase: true }).reduce(
    (sum, part) => sum + (part.added || part.removed ? part.count : 0),
    0,
  );
}
