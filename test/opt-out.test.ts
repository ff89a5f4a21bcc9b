import { expect, test } from "vitest";
import { isOptedOut } from "../src/analysis/call/opt-out.js";
import { reduceCallsIn } from "../src/analysis/call/reduce-call.js";
import { parse } from "../src/syntax/parse.js";

const optedOut = (code) => {
  const [call] = reduceCallsIn(parse("/a.ts", code.replace("CALL", "list.reduce((acc) => acc, [] as string[]);")));
  return ["type-argument", "mutating", "infer-type"].filter((transform) => isOptedOut(call, transform));
};

test.each([
  "/* eslint-disable */\nCALL",
  "/* oxlint-disable -- old code */\nlet a;\n\nCALL",
  "// eslint-disable-next-line\nCALL",
  "CALL // eslint-disable-line -- on purpose",
  "// biome-ignore lint: on purpose\nCALL",
  "// biome-ignore-all lint: old code\n\nlet a;\nCALL",
  "// biome-ignore-start lint: old code\nlet a;\nCALL\n// biome-ignore-end lint: old code",
  "/* eslint-disable */\n/* eslint-enable curly */\nCALL",
])("%j opts out of everything", (code) => {
  expect(optedOut(code)).toHaveLength(3);
});

test.each([
  ['/* eslint curly: 2, @typescript-eslint/prefer-reduce-type-parameter: "off" */\nCALL', "type-argument"],
  ['/* eslint "oxc/no-accumulating-spread": [0] */\nCALL', "mutating"],
  ["// biome-ignore lint/performance: small input\nCALL", "mutating"],
  ["// eslint-disable-next-line curly, oxc/no-accumulating-spread -- small\nfunction f() {\nCALL\n}", "mutating"],
])("%j opts out of %s", (code, transform) => {
  expect(optedOut(code)).toEqual([transform]);
});

test.each([
  "/* eslint-disable curly */\nCALL",
  "/* eslint-disable */\nlet a;\n/* eslint-enable */\nCALL",
  "CALL\n/* eslint-disable */",
  "// eslint-disable-next-line\nfunction f() {\nCALL\n}",
  "let a; // eslint-disable-line\nCALL",
  "// biome-ignore format: aligned\nCALL",
  '/* eslint @typescript-eslint/prefer-reduce-type-parameter: "error" */\nCALL',
  "// Never write eslint-disable\nCALL",
])("%j opts out of nothing", (code) => {
  expect(optedOut(code)).toEqual([]);
});
