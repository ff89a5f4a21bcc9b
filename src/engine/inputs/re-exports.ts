/* Follows the imports that may be a library's reducer to where they really lead. It needs no program, so it opens none. */

import { ts } from "#ts";
import { isFromLibrary, rowFor, type Export } from "../../catalog/libraries.js";
import type { ProjectSettings } from "../../checker/interface.js";
import { Attached, remember } from "../../collections.js";
import { possibleCallsIn } from "../../syntax/find-calls.js";
import { exportBehind, exportBoundBy, redirectImports } from "../../syntax/imports.js";
import { accessedName, hasModifier, isAccess, isBinary, literalTextOf, unwrap } from "../../syntax/nodes.js";
import { parse, textOnDisk, unlessTooDeep } from "../../syntax/parse.js";
import { bindingsOf, lookUp } from "../../syntax/scope.js";
import { resolverFor, type Resolver } from "../../workspace/modules.js";

/** What a module takes from other modules and exports again. */
interface ReExports {
  /** A name that the module declares for itself is listed with no value, since it hides one from `export *`. */
  named: Map<string, Export | undefined>;
  /** The modules whose exports are all passed on. */
  whole: Export[];
}

function addExportDeclaration({ exportClause, moduleSpecifier }: ts.ExportDeclaration, found: ReExports): void {
  const module = moduleSpecifier && literalTextOf(moduleSpecifier);
  if (!exportClause) return void found.whole.push({ module: module!, names: [] });
  if (ts.isNamespaceExport(exportClause))
    return void found.named.set(exportClause.name.text, { module: module!, names: [] });
  for (const { name, propertyName = name } of exportClause.elements) {
    const [local] = module ? [] : lookUp(propertyName.text, name);
    found.named.set(name.text, module ? { module, names: [propertyName.text] } : local && exportBoundBy(local));
  }
}

/** `module.exports = …` and `exports.name = …`. */
function addAssignedExport({ left, right }: ts.BinaryExpression, found: ReExports): void {
  const isExports = (node: ts.Node): boolean => ["exports", "module.exports"].includes(node.getText());
  if (isAccess(left) && isExports(left.expression))
    return void found.named.set(accessedName(left) ?? "", exportBehind(right));
  if (!isExports(left)) return;
  const value = unwrap(right);
  const whole = exportBehind(value);
  if (whole) found.whole.push(whole);
  for (const property of ts.isObjectLiteralExpression(value) ? value.properties : []) {
    if (ts.isShorthandPropertyAssignment(property)) found.named.set(property.name.text, exportBehind(property.name));
    if (ts.isPropertyAssignment(property)) found.named.set(property.name.getText(), exportBehind(property.initializer));
  }
}

function reExportsIn(file: ts.SourceFile): ReExports {
  const found: ReExports = { named: new Map(), whole: [] };
  for (const node of file.statements) {
    if (ts.isExportDeclaration(node)) addExportDeclaration(node, found);
    else if (ts.isExportAssignment(node)) found.named.set("default", exportBehind(node.expression));
    else if (ts.isExpressionStatement(node) && isBinary(node.expression, ts.SyntaxKind.EqualsToken))
      addAssignedExport(node.expression as ts.BinaryExpression, found);
    const declarations = ts.isVariableStatement(node)
      ? node.declarationList.declarations.flatMap(bindingsOf)
      : ts.isFunctionDeclaration(node) || ts.isClassDeclaration(node)
        ? [node]
        : [];
    for (const each of declarations)
      if (each.name && hasModifier(each, ts.ModifierFlags.Export))
        found.named.set(each.name.getText(), exportBoundBy(each));
  }
  return found;
}

/** "lodash/fp" for the package "@types/lodash" and its file "fp.d.ts". */
function specifierFor({ name, subModuleName }: ts.PackageId): string {
  const inside = subModuleName.replace(/^((dist|types|esm|cjs)\/)+/, "").replace(/(\.d)?\.[cm]?[jt]s$/, "");
  return `${name.replace("@types/", "")}/${inside || "index"}`;
}

class ImportFollower {
  readonly #resolve: Resolver;
  readonly #reExports = new Map<string, ReExports>();

  constructor(settings: ProjectSettings) {
    this.#resolve = resolverFor(settings);
  }

  /** The library's export that `value` is, when imported in `from`. An import that does not resolve is taken at its word. */
  follow(value: Export, from: string, seen = new Set<string>()): Export | undefined {
    const [target] = this.#resolve(value.module, from);
    if (!target) return isFromLibrary(value) ? value : undefined;
    const real = target.packageId && { module: specifierFor(target.packageId), names: value.names };
    if (real && isFromLibrary(real)) return isFromLibrary(value) ? value : real;
    if (target.isExternalLibraryImport && isFromLibrary(value)) return value;

    const path = target.resolvedFileName;
    const [name = "default", ...rest] = value.names;
    const visit = `${path} ${name}`;
    if (seen.has(visit)) return undefined;
    seen.add(visit);
    const { named, whole } = this.#reExportsOf(path);
    const extended = ({ module, names }: Export, more: readonly string[]): Export => ({
      module,
      names: [...names, ...more],
    });
    const own = named.get(name);
    const leads = own ? [extended(own, rest)] : named.has(name) ? [] : whole.map((each) => extended(each, value.names));
    const origins = leads.flatMap((lead) => this.follow(lead, path, seen) ?? []);
    // `export *` from a library passes on only what the library has.
    return own ? origins[0] : origins.find(rowFor);
  }

  #reExportsOf(path: string): ReExports {
    return remember(this.#reExports, path, () => {
      // A file that is too deep to parse must not cost the files that import it.
      const found = path.endsWith(".json")
        ? undefined
        : unlessTooDeep(() => reExportsIn(parse(path, textOnDisk(path))));
      return found ?? { named: new Map(), whole: [] };
    });
  }
}

const followers = new Attached<ProjectSettings, ImportFollower>();

const NO_LIBRARY: Export = { module: "", names: [] };

/** Call this before anything asks for the file's reduce calls. */
export function followImports(file: ts.SourceFile, settings: ProjectSettings): void {
  const redirects = possibleCallsIn(file).flatMap(({ imported }) => {
    if (!imported) return [];
    const origin = remember(followers, settings, () => new ImportFollower(settings)).follow(imported, file.fileName);
    const isAsWritten = origin ? origin === imported : !isFromLibrary(imported);
    return isAsWritten ? [] : [[imported, origin ?? NO_LIBRARY] as const];
  });
  redirectImports(file, redirects);
}
