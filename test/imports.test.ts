import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "./support/workspace.js";

/** The parts of src/, top first. Each may import only from rows below its own. */
const LAYERS = [
  ["cli", "index"],
  ["pipeline", "report"],
  ["engine"],
  ["transforms", "audit", "workspace"],
  ["analysis"],
  ["checker"],
  ["options", "result", "syntax"],
  ["catalog", "text"],
  ["collections", "errors", "file-paths", "version"],
];

const SOURCE = path.join(ROOT, "src");
const partOf = (file) => file.split(path.sep)[0].replace(/\.[jt]s$/, "");
const layerOf = (file) => LAYERS.findIndex((parts) => parts.includes(partOf(file)));

const files = fs.readdirSync(SOURCE, { recursive: true, encoding: "utf8" }).filter((file) => file.endsWith(".ts"));
const crossings = files
  .flatMap((from) =>
    [...fs.readFileSync(path.join(SOURCE, from), "utf8").matchAll(/(?:from |import\()"(\.[^"]*)"/g)].map(
      ([, specifier]) => ({ from, to: path.join(path.dirname(from), specifier) }),
    ),
  )
  .filter(({ from, to }) => partOf(from) !== partOf(to));

test("imports point one way", () => {
  expect(files.filter((file) => layerOf(file) < 0)).toEqual([]);
  expect(crossings.filter(({ from, to }) => layerOf(from) >= layerOf(to))).toEqual([]);
});

test("only the engine knows more of the checker than its interface", () => {
  const inside = crossings.filter(({ to }) => partOf(to) === "checker" && path.basename(to) !== "interface.js");
  expect([...new Set(inside.map(({ from }) => partOf(from)))]).toEqual(["engine"]);
});
