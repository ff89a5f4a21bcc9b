import { spawnSync } from "node:child_process";
import fs from "node:fs";
import fc from "fast-check";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { decode, encode } from "../src/text/encoding.js";
import { readIfMentionsReduce } from "../src/workspace/source-files.js";
import { replaceText } from "../src/workspace/write.js";
import { LAUNCH } from "./support/command-line.js";
import { IS_WINDOWS, testOnPosix } from "./support/platform.js";
import { CAST, MOVED, project, tsconfig, workspace } from "./support/workspace.js";

const utf16 = (text) => Buffer.from(`\ufeff${text}`, "utf16le");

/** Ways that a file with a given line in it may be saved. */
const SAVED = {
  "bom.ts": (line) => `\ufeff${line}`,
  "crlf.ts": (line) => `// a\n${line}// b\n`.replaceAll("\n", "\r\n"),
  "mixed.ts": (line) => `// a\r\n\t${line}// b\r// c\n`,
  "no-final-newline.ts": (line) => line.trimEnd(),
  "utf16le.ts": (line) => utf16(`// 上 é\r\n${line}`),
  "utf16be.ts": (line) => utf16(`// 上 é\n${line}`).swap16(),
  "latin1.ts": (line) => Buffer.from(`// café\nconst word = "naïve"; ${line}`, "latin1"),
  "emoji.ts": (line) => `const tree = "🌳"; ${line}`,
  "with space/déjà vu.ts": (line) => line,
  // Windows allows neither in a name.
  ...(!IS_WINDOWS && { 'quote"and\ttab.ts': (line) => line }),
};
const savedWith = (line) =>
  Object.fromEntries(Object.entries(SAVED).map(([name, save]) => [`src/${name}`, Buffer.from(save(line))]));
const contentsOf = (folder) =>
  Object.fromEntries(Object.keys(SAVED).map((name) => [`src/${name}`, folder.bytes(`src/${name}`)]));
const repository = () => workspace({ "tsconfig.json": tsconfig(), ...savedWith(CAST) }).commit();

test.each(["native", "bundled"])("--write changes no byte outside the edit (%s checker)", async (checker) => {
  const folder = repository();
  expect(await folder.cli(["--write", "--checker", checker])).toMatchObject({ status: 0, stderr: "" });
  expect(contentsOf(folder)).toEqual(savedWith(MOVED));
});

test.each([
  [".", "."],
  ["src", "src"],
  ["src", "."],
])("a patch made in %s and applied in %s gives the same bytes", (madeIn, appliedIn) => {
  const folder = repository();
  const { bytes } = folder.bin(["--format", "patch"], { cwd: madeIn });
  expect(spawnSync("git", ["apply"], { cwd: folder.at(appliedIn), input: bytes }).status).toBe(0);
  expect(contentsOf(folder)).toEqual(savedWith(MOVED));
});

test("new lines take the file's line ending", async () => {
  const folder = project({ "a.ts": "export const a = [1].reduce<number[]>((acc, n) => [...acc, n], []);\r\n" });
  await folder.cli(["-t", "mutating", "--write"]);
  expect(folder.read("a.ts")).toBe(
    "export const a = [1].reduce<number[]>((acc, n) => {\r\n  acc.push(n);\r\n  return acc;\r\n}, []);\r\n",
  );
});

test("a file is read whole whatever its size, and with nothing of the file before it", () => {
  const sizes = [2 ** 18 - 1, 2 ** 18, 2 ** 18 + 1, 2 ** 20, CAST.length];
  const texts = sizes.map((size) => CAST.padStart(size));
  const folder = workspace({ ...Object.fromEntries(texts.entries()), plain: "a", empty: "" });
  const read = (name) => readIfMentionsReduce(folder.at(String(name)))?.text;
  expect(texts.map((text, index) => read(index) === text)).toEqual(sizes.map(() => true));
  expect([read("plain"), read("empty")]).toEqual([undefined, undefined]);
});

test("a file is kept if it may reach a reducer under any name", () => {
  const kept = [
    'import fold from "lodash/reduceRight.js";',
    'import fold from "lodash.reduceright";',
    'import { reduce as fold } from "x";',
    'const { reduce: fold } = require("lodash");',
    "const fold = _.reduce;",
    'import { reduceKeys } from "uft";',
    'import { map, scan } from "./rx";',
    'import * as rx from "rxjs"; rx.scan(add, 0);',
  ];
  const texts = [...kept, "// to reduce the cost", "redis.scan(0);", 'import { reducer } from "./reducer";'];
  const folder = workspace(Object.fromEntries(texts.entries()));
  expect(texts.filter((_, index) => readIfMentionsReduce(folder.at(String(index))))).toEqual(kept);
});

test("decoding and encoding give any bytes back", () => {
  const roundTrips = fc.property(
    fc.uint8Array({ maxLength: 24 }),
    fc.constantFrom("", "efbbbf", "fffe", "feff"),
    (tail, mark) => {
      const bytes = Buffer.concat([Buffer.from(mark || "2020", "hex"), tail, tail]);
      expect(encode(decode(bytes))).toEqual(bytes);
    },
  );
  fc.assert(roundTrips, { seed: 1, numRuns: 2000 });
});

describe("a write", () => {
  test("keeps the mode and goes through a symbolic link", async () => {
    const folder = project({ "real/a.ts": CAST }).link("src/a.ts", "real/a.ts");
    fs.chmodSync(folder.at("real/a.ts"), 0o751);
    // Windows keeps only whether a file may be written.
    const { mode } = fs.statSync(folder.at("real/a.ts"));
    await folder.cli(["src", "--write"]);
    expect(folder.read("real/a.ts")).toBe(MOVED);
    expect(fs.statSync(folder.at("real/a.ts")).mode).toBe(mode);
    expect(fs.lstatSync(folder.at("src/a.ts")).isSymbolicLink()).toBe(true);
  });

  test("keeps the group where it may not keep the owner", async () => {
    const folder = workspace({ "a.ts": CAST });
    const { gid } = fs.statSync(folder.at("a.ts"));
    const chown = vi.spyOn(fs, "chownSync").mockImplementation((_, owner) => {
      if (owner !== -1) throw new Error("not permitted");
    });
    onTestFinished(() => chown.mockRestore());
    await replaceText(readIfMentionsReduce(folder.at("a.ts")), MOVED);
    expect(chown).toHaveBeenCalledWith(expect.any(String), -1, gid);
    expect(folder.read("a.ts")).toBe(MOVED);
  });

  test("is tried again while a virus scanner holds the file", async () => {
    const folder = workspace({ "a.ts": CAST });
    const busy = () => {
      throw Object.assign(new Error("busy"), { code: "EPERM" });
    };
    const rename = vi.spyOn(fs, "renameSync").mockImplementationOnce(busy).mockImplementationOnce(busy);
    onTestFinished(() => rename.mockRestore());
    await replaceText(readIfMentionsReduce(folder.at("a.ts")), MOVED);
    expect([folder.read("a.ts"), fs.readdirSync(folder.root)]).toEqual([MOVED, ["a.ts"]]);
  });

  test("refuses a file that changed since it was read", async () => {
    const folder = workspace({ "a.ts": CAST });
    const source = readIfMentionsReduce(folder.at("a.ts"));
    folder.write({ "a.ts": `${CAST}// edited\n` });
    await expect(replaceText(source, MOVED)).rejects.toThrow("changed since it was read");
    expect(folder.read("a.ts")).toContain("edited");
    expect(fs.readdirSync(folder.root)).toEqual(["a.ts"]);
  });

  testOnPosix("that runs out of room leaves the file whole, and does not count as a rewrite", () => {
    const long = CAST + "// padding\n".repeat(1000);
    const folder = workspace({ "long.ts": long, "short.ts": CAST });
    const limited = [
      'trap "" XFSZ; ulimit -f 4; exec "$@"',
      "bash",
      process.execPath,
      ...LAUNCH,
      "--write",
      "-f",
      "json",
    ];
    const { status, stdout } = spawnSync("bash", ["-c", ...limited], { cwd: folder.root, encoding: "utf8" });
    expect(status).toBe(2);
    expect(JSON.parse(stdout)).toMatchObject({
      summary: { rewritten: 1 },
      errors: [{ path: "long.ts", message: expect.stringContaining("not written") }],
    });
    expect([folder.read("long.ts"), folder.read("short.ts")]).toEqual([long, MOVED]);
    expect(fs.readdirSync(folder.root).sort()).toEqual(["long.ts", "short.ts"]);
  });

  testOnPosix("that Ctrl-C interrupts leaves each file whole, and no draft", () => {
    const interrupt =
      'const fs = require("fs"), { chmodSync } = fs; fs.chmodSync = (...all) => { process.kill(process.pid, "SIGINT"); chmodSync(...all); };';
    const names = ["a", "b", "c", "d", "e"].map((name) => `${name}.ts`);
    const folder = workspace({
      "interrupt.cjs": interrupt,
      ...Object.fromEntries(names.map((name) => [`src/${name}`, CAST])),
    });
    expect(folder.bin(["src", "--write"], { nodeFlags: ["-r", "./interrupt.cjs"] }).status).toBe(null);
    expect(fs.readdirSync(folder.at("src")).sort()).toEqual(names);
    expect(new Set(names.map((name) => folder.read(`src/${name}`)))).toEqual(new Set([MOVED, CAST]));
  });
});
