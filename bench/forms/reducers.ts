/* Reduce calls over `rows`, at least one for each form that `recommended` or `builtin` writes. */

export interface Row {
  id: string;
  group: string;
  size: number;
  isOpen: boolean;
  tags: string[];
}

const ROW_TYPE = "interface Row { id: string; group: string; size: number; isOpen: boolean; tags: string[] }";

export const sourceOf = (call: string): string =>
  `${ROW_TYPE}\nexport function run(rows: Row[], lists: string[][]) {\n  return ${call};\n}\n`;

const copying = (type: string, next: string, seed: string): string =>
  `rows.reduce<${type}>((acc, row) => ${next}, ${seed})`;
const updating = (type: string, statements: string, seed: string): string =>
  `rows.reduce<${type}>((acc, row) => {\n    ${statements}\n    return acc;\n  }, ${seed})`;

const BY_ID = "Record<string, Row>";

/** Each step copies all that came before. */
export const QUADRATIC: Record<string, string> = {
  "appends a value": copying("string[]", "[...acc, row.id]", "[]"),
  "appends some items": copying("Row[]", "(row.isOpen ? [...acc, row] : acc)", "[]"),
  "appends some values": copying("string[]", "(row.isOpen ? [...acc, row.id] : acc)", "[]"),
  "appends a list": copying("string[]", "acc.concat(row.tags)", "[]"),
  "joins lists": "lists.reduce<string[]>((acc, list) => acc.concat(list), [])",
  "sets a key": copying(BY_ID, "({ ...acc, [row.id]: row })", "{}"),
  "sets some keys": copying(BY_ID, "(row.isOpen ? { ...acc, [row.id]: row } : acc)", "{}"),
  "merges an object": copying(BY_ID, "({ ...acc, ...(row.isOpen ? { [row.id]: row } : {}), last: row })", "{}"),
  "groups in an object": copying(
    "Record<string, Row[]>",
    "({ ...acc, [row.group]: [...(acc[row.group] ?? []), row] })",
    "{}",
  ),
  "sets in a Map": copying("Map<string, Row>", "new Map(acc).set(row.id, row)", "new Map()"),
  "adds to a Set": copying("Set<string>", "new Set([...acc, row.id])", "new Set()"),
};

export const LINEAR: Record<string, string> = {
  "appends a value": updating("string[]", "acc.push(row.id);", "[]"),
  "appends some items": updating("Row[]", "if (row.isOpen) acc.push(row);", "[]"),
  "appends some values": updating("string[]", "if (row.isOpen) acc.push(row.id);", "[]"),
  "appends some computed values": updating(
    "number[]",
    "const area = row.size * row.size;\n    if (area > 9) acc.push(area + 1);",
    "[]",
  ),
  "appends a list": updating("string[]", "acc.push(...row.tags);", "[]"),
  "appends two values": updating("string[]", "acc.push(row.id, row.group);", "[]"),
  "joins lists": "lists.reduce<string[]>((acc, list) => {\n    acc.push(...list);\n    return acc;\n  }, [])",
  "sets a key": updating(BY_ID, "acc[row.id] = row;", "{}"),
  "sets some keys": updating(BY_ID, "if (row.isOpen) acc[row.id] = row;", "{}"),
  "sets some keys to computed values": updating(
    "Record<string, number>",
    "const area = row.size * row.size;\n    if (area > 9) acc[row.id] = area;",
    "{}",
  ),
  "sets in a Map": copying("Map<string, Row>", "acc.set(row.id, row)", "new Map()"),
  "adds to a Set": copying("Set<string>", "acc.add(row.id)", "new Set()"),
  "groups in a Map": updating(
    "Map<string, Row[]>",
    "if (!acc.has(row.group)) acc.set(row.group, []);\n    acc.get(row.group)!.push(row);",
    "new Map()",
  ),
  // No row ends these early, which is the worst case for the new form.
  "looks for one": "rows.reduce((found, row) => found || row.size < 0, false)",
  "checks all": "rows.reduce((ok, row) => ok && row.size >= 0, true)",
};
