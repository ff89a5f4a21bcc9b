import { createHash } from "node:crypto";
import { REASONS } from "../catalog/reasons.js";
import { RULES } from "../catalog/rules.js";
import { TRANSFORMS } from "../catalog/transforms.js";
import type { FileResult, Location, Result, RewrittenSite } from "../result.js";
import { VERSION } from "../version.js";
import { describeRewrite, isRewritten, remarks } from "./summary.js";
import { toJson } from "./text.js";

type Level = "warning" | "note";

interface Entry {
  ruleId: string;
  location: Location;
  text: string;
  rewrite?: RewrittenSite;
}

function descriptors(
  table: Readonly<Record<string, { message: string; remedy: string }>>,
  level: Level,
  prefix = "",
): { id: string; level: Level; message: string; remedy: string }[] {
  return Object.entries(table).map(([id, { message, remedy }]) => ({ id: prefix + id, level, message, remedy }));
}

const DESCRIPTORS = [
  ...descriptors(TRANSFORMS, "warning"),
  ...descriptors(RULES, "warning"),
  ...descriptors(REASONS, "note", "skipped/"),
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

function entriesOf({ sites, findings }: FileResult, written: boolean): Entry[] {
  return [
    ...sites.map((site): Entry =>
      isRewritten(site)
        ? { ruleId: site.transform, location: site, text: describeRewrite(site, written), rewrite: site }
        : {
            ruleId: `skipped/${site.reason}`,
            location: site,
            text: `${site.transform} skipped this call. ${site.message}`,
          },
    ),
    ...findings.map((finding) => ({ ruleId: finding.rule, location: finding, text: finding.message })),
  ];
}

function fixFor({ transform, replacements }: RewrittenSite, path: string): object {
  const changes = replacements.map((each) => ({ deletedRegion: region(each), insertedContent: { text: each.text } }));
  return {
    description: { text: TRANSFORMS[transform].remedy },
    artifactChanges: [{ artifactLocation: artifact(path), replacements: changes }],
  };
}

function resultsOf(file: FileResult, written: boolean): object[] {
  const occurrences = new Map<string, number>();
  return entriesOf(file, written).map(({ ruleId, location, text, rewrite }) => {
    const ruleIndex = DESCRIPTORS.findIndex(({ id }) => id === ruleId);
    // Free of line numbers, so that an alert survives edits above it.
    const identity = JSON.stringify([
      file.repositoryPath,
      ruleId,
      rewrite?.replacements.map((each) => each.text) ?? text,
    ]);
    const occurrence = occurrences.set(identity, (occurrences.get(identity) ?? 0) + 1).get(identity);
    return {
      ruleId,
      ruleIndex,
      level: DESCRIPTORS[ruleIndex]!.level,
      message: message(text),
      locations: [{ physicalLocation: { artifactLocation: artifact(file.repositoryPath), region: region(location) } }],
      partialFingerprints: {
        "reduceCall/v1": `${createHash("sha256").update(identity).digest("hex").slice(0, 16)}:${occurrence}`,
      },
      ...(rewrite && { fixes: [fixFor(rewrite, file.repositoryPath)], properties: { assumes: rewrite.assumes } }),
    };
  });
}

export function sarif(result: Result): string {
  const rules = DESCRIPTORS.map(({ id, level, message: summary, remedy }) => ({
    id,
    shortDescription: { text: summary },
    fullDescription: { text: `${summary} ${remedy}` },
    help: { text: remedy },
    defaultConfiguration: { level },
  }));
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
    tool: { driver: { name: "reduce-codemod", version: VERSION, rules } },
    columnKind: "utf16CodeUnits",
    // GitHub refuses the whole upload of a run that failed, and a run with a bad file still has its other results.
    invocations: [{ executionSuccessful: true, toolExecutionNotifications: notifications }],
    results: result.files.flatMap((file) => resultsOf(file, result.written)),
  };
  return toJson({ $schema: "https://json.schemastore.org/sarif-2.1.0.json", version: "2.1.0", runs: [run] });
}
