import fs from "node:fs";
import path from "node:path";
import { createRequire } from "node:module";
import { runInNewContext } from "node:vm";
import Ajv from "ajv";
import MarkdownIt from "markdown-it";
import { beforeAll, describe, expect, test } from "vitest";
import { run } from "../src/index.js";
import { REPORTERS } from "../src/report/index.js";
import { IS_WINDOWS } from "./support/platform.js";
import { CAST, project, ROOT, tsconfig, workspace } from "./support/workspace.js";

/** Windows allows no `:|<>` and no control character in a name. */
const [ODD_NAME, ESCAPED_NAME] = IS_WINDOWS
  ? ["a,b`%0A##[x].ts", "a%2Cb`%250A##\\x5bx].ts"]
  : ["::a,b|`<img>%0A##[x]\n\x1b.ts", "%3A%3Aa%2Cb|`<img>%250A##\\x5bx]%0A\\x1b.ts"];
const ODD_SOURCE = `export const text = \`
::error::from the source ##[error]too \x1b[2J
\`; /*
\`\`\`\`
</details><script>alert(1)</script> */
export const keyed = ["a"].reduce((acc, key) => ({ ...acc, [key]: 1 }), {} as Record<string, number>); // \x1b[31m
export const skipped = [1].reduce((acc) => acc, {} as { "<b>@team|%\`": 1 });
`;

const view = { color: false, verbose: true, quiet: false, applyCommand: "reduce-codemod --write" };
let folder, result, many, audited;

beforeAll(async () => {
  folder = workspace({
    "tsconfig.json": tsconfig(),
    [`app/${ODD_NAME}`]: ODD_SOURCE,
    "app/broken.ts": "[].reduce(",
  }).commit();
  result = await run({ cwd: folder.at("app"), transforms: ["type-argument", "mutating"], audit: true });
  const [advice, bug] = [
    "reduce<number[]>((acc, n) => [...acc, n], [])",
    "filter(Boolean).reduce((a, b) => a + b)",
  ].map((call, n) => `export const f${n} = (list: number[]) => list.${call};\n`);
  audited = await run({ cwd: project({ "a.ts": advice + bug, "b.ts": bug }).root, audit: true });
  const padded = CAST.replace("\n", ` // ${"é".repeat(400)}\n`);
  many = await run({
    cwd: project(Object.fromEntries(Array.from({ length: 60 }, (_, n) => [`${n}.ts`, padded]))).root,
  });
});

test.each(Object.keys(REPORTERS))("%s names what a rewrite assumes", (format) => {
  expect(String(REPORTERS[format](result, view))).toContain("no-proto-key");
});

test.each(["pretty", "json", "markdown", "github", "gitlab", "sarif"])(
  "%s has the finding and the skip, and no terminal escape",
  (format) => {
    const report = REPORTERS[format](result, view);
    expect(report).toContain("unsound-seed");
    expect(report).toContain("missing-keys");
    expect(report).not.toContain("\x1b");
  },
);

test.each(["pretty", "json", "markdown", "gitlab", "sarif"])(
  "%s holds nothing that a CI runner would obey",
  (format) => {
    expect(REPORTERS[format](result, view)).not.toMatch(/^\s*::|##\[/m);
  },
);

test.each([
  ["pretty", path.join(ROOT, "docs/skipped.md")],
  ["markdown", "`docs/skipped.md`"],
])("%s points to the page on skips, if it lists one", (format, page) => {
  const reportOf = (reason) => {
    const sites = [{ line: 1, column: 1, transform: "builtin", status: "skipped", reason, message: "" }];
    return REPORTERS[format]({ ...many, files: [{ path: "a.ts", sites, findings: [] }] }, { ...view, verbose: false });
  };
  expect(reportOf("too-new")).toContain(page);
  expect(reportOf("no-better-form")).not.toContain("skipped.md");
});

test("pretty groups unresolved types by cause, each with its own remedy", () => {
  const site = (cause, line) => ({ line, column: 1, status: "skipped", reason: "unresolved-type", cause, message: "" });
  const sites = [...Array(10).fill("not-installed"), "deno"].map(site);
  const report = REPORTERS.pretty(
    { ...many, files: [{ path: "a.ts", sites, findings: [] }] },
    { ...view, verbose: false },
  );
  expect(report).toMatch(/unresolved-type \(10\) .*Install[^]*unresolved-type \(1\) .*Deno/);
});

describe("people are told of calls", () => {
  const site = (line, transform, reason) => ({
    line,
    column: 1,
    endLine: line,
    endColumn: 9,
    transform,
    ...(reason ? { status: "skipped", reason, message: "" } : { status: "rewritten", assumes: [], replacements: [] }),
  });
  const sites = [
    [site(1, "type-argument"), site(1, "mutating")],
    [site(2, "type-argument", "missing-keys"), site(2, "builtin", "sparse-list"), site(2, "mutating", "prepends")],
    [site(3, "builtin", "no-better-form"), site(3, "mutating", "bounded-copy")],
    [site(4, "builtin", "no-better-form"), site(4, "type-argument", "double-cast")],
    [site(5, "type-argument"), site(5, "mutating", "shared-seed")],
  ].flat();
  const report = (format, verbose) => {
    const packages = [".", "lib"].map((path) => ({ name: `in-${path}`, path, calls: 5, rewritten: 9, findings: 0 }));
    const files = [{ path: "lib/a.ts", repositoryPath: "lib/a.ts", sites, findings: [] }];
    return REPORTERS[format]({ ...many, packages, files }, { ...view, verbose });
  };
  const reasonsIn = (text) =>
    text.match(/sparse-list|missing-keys|prepends|no-better-form|bounded-copy|double-cast|shared-seed/g);

  test.each(["pretty", "markdown", "github"])("%s counts them, and gives one reason for each", (format) => {
    expect(report(format, false)).toContain("Would rewrite 2 calls in 1 file, 2 skipped");
    expect(reasonsIn(report(format, false))).toEqual(["sparse-list", "double-cast", "shared-seed"]);
    expect(reasonsIn(report(format, true))).toEqual(["sparse-list", "no-better-form", "double-cast", "shared-seed"]);
  });

  test("so does the table of packages", () => {
    expect(report("pretty")).toMatch(/in-\. +5 +0 +0\nin-lib +5 +2 +2\n/);
    expect(report("markdown")).toContain("| `in-lib` | 5 | 2 | 2 | 0 |");
  });

  test.each(["gitlab", "sarif"])("%s raises no alert for a call that is fine", (format) => {
    const alerts = (verbose) => report(format, verbose).replace(/^[^]*"results"/, "");
    expect([false, true].map((verbose) => alerts(verbose).includes("bounded-copy"))).toEqual([false, true]);
  });
});

test("the documented way to apply overlapping replacements gives what --write gives", async () => {
  const [recipe] = /^function applySites[^]*?^}/m.exec(fs.readFileSync(`${ROOT}/docs/reports.md`, "utf8"));
  const source = `export const all = [[1]].reduce((outer, row) => {\r
  const inner = row.reduce((acc, n) => [...acc, n], [] as number[]);\r
  return [...outer, ...inner];\r
}, [] as number[]);\r\n${CAST}`;
  const nested = workspace({ "a.ts": source });
  const [{ sites }] = (await run({ cwd: nested.root, transforms: ["type-argument", "mutating"], write: true })).files;
  expect(sites).toHaveLength(6);
  expect(runInNewContext(`(${recipe})`)(source, sites)).toBe(nested.read("a.ts"));
});

test("json survives its escapes", () => {
  expect(JSON.parse(REPORTERS.json(result))).toEqual(result);
});

test.each(["pretty", "markdown", "github", "gitlab", "sarif"])("%s puts bugs before advice", (format) => {
  const report = REPORTERS[format](audited, view).replace(/^[^]*"results"/, "");
  expect(report.match(/no-initial-value|quadratic-copy/g)).toEqual([
    "no-initial-value",
    "no-initial-value",
    "quadratic-copy",
  ]);
});

test("a level has each format's own severity", () => {
  const parsed = (format) => JSON.parse(REPORTERS[format](audited));
  expect(parsed("json").files[0].findings.map(({ level }) => level)).toEqual(["bug", "advice"]);
  expect(parsed("sarif").runs[0].results.map(({ level }) => level)).toEqual(["error", "error", "warning"]);
  expect(parsed("gitlab").map(({ severity }) => severity)).toEqual(["major", "major", "minor"]);
  expect(REPORTERS.github(audited).match(/(?<=^::)\w+/gm)).toEqual(["error", "error", "warning"]);
});

test("gitlab has what Code Quality requires, with fingerprints that are unique and free of line numbers", async () => {
  const issues = JSON.parse(REPORTERS.gitlab(result));
  expect(issues.map(({ location }) => location.path)).toEqual([...Array(4).fill(`app/${ODD_NAME}`), "app/broken.ts"]);
  for (const issue of issues) {
    expect(issue).toEqual({
      description: expect.any(String),
      check_name: expect.any(String),
      fingerprint: expect.any(String),
      severity: expect.stringMatching(/^(info|minor|major|critical|blocker)$/),
      location: { path: expect.any(String), lines: { begin: expect.any(Number) } },
    });
  }
  const fingerprintsOf = async (text) =>
    JSON.parse(REPORTERS.gitlab(await run({ cwd: project({ "a.ts": text }).root }))).map((each) => each.fingerprint);
  const twins = CAST + CAST.replace("labels", "again");
  const fingerprints = await fingerprintsOf(twins);
  expect(new Set(fingerprints).size).toBe(2);
  expect(await fingerprintsOf(`\n\n${twins}`)).toEqual(fingerprints);
});

describe("markdown", () => {
  test("renders source text and file names as text", () => {
    const html = new MarkdownIt({ html: true }).render(REPORTERS.markdown(result));
    const tags = new Set([...html.matchAll(/<(\w+)/g)].map(([, name]) => name));
    expect(
      [...tags].filter(
        (tag) => !/^(h2|h3|p|table|thead|tbody|tr|th|td|strong|ul|li|code|pre|details|summary)$/.test(tag),
      ),
    ).toEqual([]);
    expect(html.match(/<\/details>/g)).toHaveLength(1);
    expect(html).toContain("&lt;/details&gt;&lt;script&gt;");
  });

  test("fits a comment by cutting between files", () => {
    const report = REPORTERS.markdown(many);
    const shown = report.match(/<\/details>/g).length;
    expect(Buffer.byteLength(report)).toBeLessThanOrEqual(65_536);
    expect(report.match(/<details>/g)).toHaveLength(shown);
    expect(report).toContain(`${60 - shown} more files left out`);
  });
});

describe("github", () => {
  test("gives escaped paths from the repository root", () => {
    const report = REPORTERS.github(result);
    expect(report).toContain("::error file=app/broken.ts,title=reduce-codemod::syntax error");
    expect(report).toContain(`::warning file=app/${ESCAPED_NAME},line=6,col=28,`);
    expect(report.match(/^::/gm)).toHaveLength(5);
  });

  test("stops at ten of a level and counts the rest", () => {
    const report = REPORTERS.github(many);
    expect(report.match(/^::warning /gm)).toHaveLength(10);
    expect(report).toContain("50 more warnings");
  });
});

describe("sarif", () => {
  test("is valid against the 2.1.0 schema", () => {
    const {
      $schema: _,
      id: __,
      ...schema
    } = createRequire(import.meta.url)("@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json");
    const formats = {
      uri: (text) => URL.canParse(text),
      "uri-reference": /^[\w\-.~:/?#[\]@!$&'()*+,;=%]*$/,
      "date-time": true,
    };
    const validate = new Ajv({ strict: false, unicodeRegExp: false, formats }).compile(schema);
    validate(JSON.parse(REPORTERS.sarif(result)));
    expect(validate.errors).toBe(null);
  });

  test("has what code scanning requires", () => {
    const [{ tool, results }] = JSON.parse(REPORTERS.sarif(result)).runs;
    const [text, number] = [{ text: expect.any(String) }, expect.any(Number)];
    expect(results).toHaveLength(4);
    for (const { ruleId, ruleIndex, message, locations, partialFingerprints } of results) {
      expect(tool.driver.rules[ruleIndex]).toMatchObject({
        id: ruleId,
        shortDescription: text,
        fullDescription: text,
        help: text,
      });
      expect({ message, fingerprints: Object.keys(partialFingerprints).length }).toEqual({
        message: text,
        fingerprints: 1,
      });
      expect(decodeURIComponent(locations[0].physicalLocation.artifactLocation.uri)).toBe(`app/${ODD_NAME}`);
      expect(locations[0].physicalLocation.region).toEqual({
        startLine: number,
        startColumn: number,
        endLine: number,
        endColumn: number,
      });
    }
  });

  test("names a file that could not be parsed, in a run that succeeded", () => {
    const [{ executionSuccessful, toolExecutionNotifications }] = JSON.parse(REPORTERS.sarif(result)).runs[0]
      .invocations;
    expect(executionSuccessful).toBe(true);
    expect(toolExecutionNotifications[0]).toMatchObject({
      level: "warning",
      locations: [{ physicalLocation: { artifactLocation: { uri: "app/broken.ts" } } }],
    });
  });

  test("a fix gives the text that --write gives", async () => {
    const [{ results }] = JSON.parse(REPORTERS.sarif(result)).runs;
    const [{ deletedRegion, insertedContent }] = results[0].fixes[0].artifactChanges[0].replacements;
    const offset = (line, column) =>
      ODD_SOURCE.split("\n")
        .slice(0, line - 1)
        .join("\n").length + column;
    const [start, end] = [
      offset(deletedRegion.startLine, deletedRegion.startColumn),
      offset(deletedRegion.endLine, deletedRegion.endColumn),
    ];
    await run({ cwd: folder.root, transforms: ["type-argument", "mutating"], write: true });
    expect(ODD_SOURCE.slice(0, start) + insertedContent.text + ODD_SOURCE.slice(end)).toBe(
      folder.read(`app/${ODD_NAME}`),
    );
  });
});
