import { expect, test } from "vitest";
import { changedLinesSince } from "../src/workspace/git/changed-lines.js";
import { IS_WINDOWS } from "./support/platform.js";
import { workspace } from "./support/workspace.js";

test("reads odd names, and lines that look like a diff's own", () => {
  // Windows allows none of these characters in a name.
  const quoted = IS_WINDOWS ? [] : ['say "a".ts', "tab\tand\nline.ts"];
  const names = [" lead.ts", "a b/c.ts", "é.ts", ...quoted];
  const withText = (text) => Object.fromEntries(names.map((name) => [name, text]));
  const folder = workspace({ ...withText("-- a/x.ts\nkept\ngone\nkept too\nend"), "deleted.ts": "a\n" }).commit();
  folder.git("config", "diff.noprefix", "true");
  folder.git("rm", "-q", "deleted.ts");
  folder.write(withText("++ b/x.ts\n@@ -1 +9 @@\nkept\nkept too\nend\n"));
  const ranges = [
    { first: 1, last: 2 },
    { first: 4, last: 3 },
    { first: 5, last: 5 },
  ];
  expect(changedLinesSince("HEAD", folder.root)).toEqual(new Map(names.map((name) => [folder.at(name), ranges])));
});
