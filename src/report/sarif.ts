import { REASONS } from "../catalog/reasons.js";
import { RULES } from "../catalog/rules.js";
import { TRANSFORMS } from "../catalog/transforms.js";
import type { Location, Result, RewrittenSite } from "../result.js";
import { VERSION } from "../version.js";
import { entriesOf, type Entry, type EntryKind } from "./entries.js";
import type { View } from "./pretty.js";
import { remarks } from "./summary.js";
import { toJson } from "./text.js";

const SEVERITIES = { bug: "error", advice: "warning", rewrite: "warning", skip: "note" } as const;

type Descriptor = { id: string } & Record<string, unknown>;

function descriptor(id: string, kind: EntryKind, { message, remedy }: { message: string; remedy: string }): Descriptor {
  return {
    id,
    shortDescription: { text: message },
    fullDescription: { text: `${message} ${remedy}` },
    help: { text: remedy },
    defaultConfiguration: { level: SEVERITIES[kind] },
  };
}

const DESCRIPTORS = [
  ...Object.entries(TRANSFORMS).map(([id, transform]) => descriptor(id, "rewrite", transform)),
  ...Object.entries(RULES).map(([id, rule]) => descriptor(id, rule.level, rule)),
  ...Object.entries(REASONS).map(([id, reason]) => descriptor(`skipped/${id}`, "skip", reason)),
];

const artifact = (path: string): object => ({
  uri: path
    .split("/")
    .map((segment) => encodeURIComponent(segment))
    .join("/"),
  uriBaseId: "%SRCROOT%",
});

const region = ({ line, column, endLine, endColumn }: Location): object => ({
  startLine: line,
  startColumn: column,
  endLine,
  endColumn,
});

/** In a message, `[text](1)` would be a link and `{0}` a placeholder. */
const message = (text: string): object => ({
  text: text.replace(/\[([^[\]]*)\](?=\()/g, "\\[$1\\]").replace(/\{\d+\}/g, "{$&}"),
});

function fixFor({ transform, replacements }: RewrittenSite, path: string): object {
  const changes = replacements.map((each) => ({ deletedRegion: region(each), insertedContent: { text: each.text } }));
  return {
    description: { text: TRANSFORMS[transform].remedy },
    artifactChanges: [{ artifactLocation: artifact(path), replacements: changes }],
  };
}

function resultFor({ kind, id, path, location, text, fingerprint, rewrite }: Entry): object {
  return {
    ruleId: id,
    ruleIndex: DESCRIPTORS.findIndex((each) => each.id === id),
    level: SEVERITIES[kind],
    message: message(text),
    locations: [{ physicalLocation: { artifactLocation: artifact(path), region: region(location) } }],
    partialFingerprints: { "reduceCall/v1": fingerprint },
    ...(rewrite && { fixes: [fixFor(rewrite, path)], properties: { assumes: rewrite.assumes } }),
  };
}

export function sarif(result: Result, view?: View): string {
  const notifications = [
    ...result.errors.map((error) => ({
      // In SARIF, a notification at level "error" means that the whole run failed.
      level: "warning",
      message: message(error.message),
      locations: [{ physicalLocation: { artifactLocation: artifact(error.repositoryPath) } }],
    })),
    ...remarks(result).map((remark) => ({ level: "note", message: message(remark) })),
  ];
  const run = {
    tool: { driver: { name: "reduce-codemod", version: VERSION, rules: DESCRIPTORS } },
    columnKind: "utf16CodeUnits",
    // GitHub refuses the whole upload of a run that failed, and a run with a bad file still has its other results.
    invocations: [{ executionSuccessful: true, toolExecutionNotifications: notifications }],
    results: entriesOf(result, view?.verbose).map(resultFor),
  };
  return toJson({ $schema: "https://json.schemastore.org/sarif-2.1.0.json", version: "2.1.0", runs: [run] });
}
