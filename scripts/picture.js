// Draws the README's picture from a real coloured run on fixtures/demo. Build first.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const ARGS = ["--transform", "recommended"];

const COLUMNS = 104;
const CELL = { width: 8.4, height: 20 };
const MARGIN = 20;
const BACKGROUND = "#0d1117";
const PLAIN = { color: "#e6edf3", bold: false, dim: false, inverse: false };

/** What each of the terminal's style codes changes. */
const STYLE_CODES = {
  1: { bold: true },
  2: { dim: true },
  7: { inverse: true },
  22: { bold: false, dim: false },
  27: { inverse: false },
  31: { color: "#ff7b72" },
  32: { color: "#56d364" },
  33: { color: "#e3b341" },
  36: { color: "#79c0ff" },
  39: { color: PLAIN.color },
};

/** Runs of text in one style, each with its place, wrapped as a terminal would wrap them. */
function runsIn(output) {
  const runs = [];
  let [style, row, column] = [PLAIN, 0, 0];
  // oxlint-disable-next-line no-control-regex
  for (const [char, code] of output.matchAll(/\x1b\[(\d+)m|[^]/gu)) {
    if (code) {
      if (!STYLE_CODES[code]) throw new Error(`Add the style code ${code} to STYLE_CODES.`);
      style = { ...style, ...STYLE_CODES[code] };
      continue;
    }
    if (char === "\n" || column === COLUMNS) [row, column] = [row + 1, 0];
    if (char === "\n") continue;
    if (column && runs.at(-1).style === style) runs.at(-1).text += char;
    else runs.push({ text: char, style, row, column });
    column++;
  }
  return runs;
}

const pixels = (cells) => Number((cells * CELL.width).toFixed(1));

function draw({ text, style: { color, bold, dim, inverse }, row, column }) {
  const [x, y, width] = [MARGIN + pixels(column), MARGIN + row * CELL.height, pixels(text.length)];
  const box = inverse
    ? `<rect x="${x}" y="${y + 1}" width="${width}" height="${CELL.height - 2}" fill="${color}"/>`
    : "";
  const look = `fill="${inverse ? BACKGROUND : color}"${bold ? ' font-weight="bold"' : ""}${dim ? ' opacity="0.6"' : ""}`;
  // A no-break space keeps its width in every viewer, and textLength keeps the columns in every font.
  const content = text.replace(/[&<>]/g, (char) => `&#${char.charCodeAt(0)};`).replaceAll(" ", "\u00a0");
  return `${box}<text x="${x}" y="${y + 15}" textLength="${width}" ${look}>${content}</text>`;
}

// A copy, since this repository's formatter is no part of the demo.
const demo = fs.mkdtempSync(path.join(os.tmpdir(), "reduce-codemod-demo-"));
fs.cpSync(path.join(ROOT, "fixtures/demo"), demo, { recursive: true });
const output = execFileSync(process.execPath, [path.join(ROOT, "bin/reduce-codemod.js"), ...ARGS], {
  cwd: demo,
  env: { ...process.env, FORCE_COLOR: "1", NO_COLOR: undefined },
  encoding: "utf8",
});
fs.rmSync(demo, { recursive: true });
// The report names a page by its full path, which is shown as it would be in a project.
const shown = output.replaceAll(ROOT, "/shop/node_modules/reduce-codemod/");
const runs = runsIn(`$ reduce-codemod ${ARGS.join(" ")}\n${shown}`);
const [width, height] = [pixels(COLUMNS) + 2 * MARGIN, (runs.at(-1).row + 1) * CELL.height + 2 * MARGIN];
fs.writeFileSync(
  path.join(ROOT, "docs/demo.svg"),
  `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace" font-size="14">
<title>A dry run of reduce-codemod</title>
<rect width="100%" height="100%" rx="8" fill="${BACKGROUND}"/>
${runs.map(draw).join("\n")}
</svg>
`,
);
