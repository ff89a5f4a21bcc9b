import type { Result } from "../result.js";
import { digestOf } from "../text/digest.js";
import { entriesOf, type EntryKind } from "./entries.js";
import type { View } from "./pretty.js";
import { toJson } from "./text.js";

const SEVERITIES: Readonly<Record<EntryKind, string>> = {
  bug: "major",
  advice: "minor",
  rewrite: "minor",
  skip: "info",
};

/** A Code Quality report: https://docs.gitlab.com/ci/testing/code_quality/#code-quality-report-format */
export function gitlab(result: Result, view?: View): string {
  return toJson([
    ...entriesOf(result, view?.verbose).map(({ kind, id, path, location, text, fingerprint }) => ({
      description: text,
      check_name: id,
      fingerprint,
      severity: SEVERITIES[kind],
      location: { path, lines: { begin: location.line } },
    })),
    ...result.errors.map(({ repositoryPath, message }) => ({
      description: `reduce-codemod could not process this file: ${message}`,
      check_name: "error",
      fingerprint: digestOf(repositoryPath, "error"),
      severity: "major",
      location: { path: repositoryPath, lines: { begin: 1 } },
    })),
  ]);
}
