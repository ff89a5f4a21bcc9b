import type { ts } from "#ts";
import { editableRangesOf, reduceCallsIn, type ReduceCall } from "../../analysis/call/reduce-call.js";
import { Attached, groupBy } from "../../collections.js";
import { parse } from "../../syntax/parse.js";
import {
  applyEdits,
  indexOfEdit,
  inOrder,
  lastAtOrBefore,
  rangesAfter,
  type Edit,
  type Range,
} from "../../text/edits.js";
import type { Files, ProjectState } from "../project-state.js";
import type { Candidate } from "./candidate.js";

interface FileEdits {
  candidates: Candidate[];
  edits: Edit[];
  placed: Range[];
  removedIndexes: number[];
}

const latestEdited = new Attached<ts.SourceFile, ts.SourceFile>();

/** One trial after another makes the same edits to most files. The same tree keeps all that is known of it. */
function withEdits(original: ts.SourceFile, edits: readonly Edit[]): ts.SourceFile {
  const text = applyEdits(original.text, edits);
  if (latestEdited.get(original)?.text !== text) latestEdited.set(original, parse(original.fileName, text));
  return latestEdited.get(original)!;
}

/** The project with some candidates applied, and where the candidates' code has got to in them. */
export class EditedFiles {
  readonly base: ProjectState;
  readonly state: ProjectState;
  /** Those that changed. */
  readonly files: Files;
  readonly #byPath = new Map<string, FileEdits>();

  constructor(base: ProjectState, candidates: readonly Candidate[]) {
    const files = new Map<string, ts.SourceFile>();
    for (const [path, group] of groupBy(candidates, (candidate) => candidate.path)) {
      const edits = inOrder(group.flatMap(({ proposal }) => proposal.edits));
      const removedIndexes = group.flatMap(({ calls, proposal }) => (proposal.removal ? [calls[0]!.index] : []));
      this.#byPath.set(path, {
        candidates: group,
        edits,
        placed: rangesAfter(edits),
        removedIndexes: removedIndexes.sort((a, b) => a - b),
      });
      files.set(path, withEdits(base.files.get(path)!, edits));
    }
    this.base = base;
    this.state = base.with(files);
    this.files = files;
  }

  candidatesIn(path: string): readonly Candidate[] {
    return this.#byPath.get(path)?.candidates ?? [];
  }

  editsIn(path: string): readonly Edit[] {
    return this.#byPath.get(path)?.edits ?? [];
  }

  /** Where an edit's text stands. */
  placeOf(path: string, edit: Edit): Range {
    const { edits, placed } = this.#byPath.get(path)!;
    return placed[indexOfEdit(edits, edit)]!;
  }

  removalsIn(path: string): number {
    return this.#byPath.get(path)?.removedIndexes.length ?? 0;
  }

  /** The same call after the edits. It must not be one that they remove. */
  counterpart(path: string, { index }: ReduceCall): ReduceCall {
    const removedBefore = lastAtOrBefore(this.#byPath.get(path)!.removedIndexes, index, Number) + 1;
    return reduceCallsIn(this.files.get(path)!)[index - removedBefore]!;
  }

  /** Where the code is that stands in for a removed call. */
  replacementOf({ path, proposal }: Candidate): Range {
    const { edits, placed } = this.#byPath.get(path)!;
    const { start, end } = proposal.removal!.range;
    const earlier = lastAtOrBefore(edits, start - 1, (edit) => edit.start);
    const shift = earlier < 0 ? 0 : placed[earlier]!.end - edits[earlier]!.end;
    const inside = proposal.edits.filter((edit) => start <= edit.start && edit.end <= end);
    const growth = inside.reduce((sum, edit) => sum + edit.text.length - (edit.end - edit.start), 0);
    return { start: start + shift, end: end + shift + growth };
  }

  /** The expressions that now give what a candidate's calls gave. */
  resultsOf(candidate: Candidate): ts.Node[] {
    const { path, calls, proposal } = candidate;
    return proposal.removal
      ? proposal.removal.resultsIn(this.files.get(path)!, this.replacementOf(candidate))
      : calls.map((call) => this.counterpart(path, call).node);
  }

  /** The code that a candidate answers for. */
  rangesOf(candidate: Candidate): Range[] {
    if (candidate.proposal.removal) return [this.replacementOf(candidate)];
    return candidate.calls.flatMap((call) => editableRangesOf(this.counterpart(candidate.path, call)));
  }
}
