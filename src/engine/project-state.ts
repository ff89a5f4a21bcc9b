import type { ts } from "#ts";
import type {
  Checker,
  Compiler,
  Declarations,
  Diagnostic,
  FileTypes,
  Overlay,
  ProjectSettings,
} from "../checker/interface.js";
import { tracksNull } from "../checker/project-settings.js";
import { groupBy, remember } from "../collections.js";
import { parse } from "../syntax/parse.js";
import { count } from "../text/count.js";
import { ImportGraph } from "./import-graph.js";
import { originalTextOf, overlayToOpen, withAdditions } from "./inputs/component-projects.js";

/** Parsed files by name. */
export type Files = ReadonlyMap<string, ts.SourceFile>;

/** What all the states of one project share. */
export interface Host {
  compiler: Compiler;
  settings: ProjectSettings;
  /** Hears of each step that can be long, before it starts. */
  onStep: (step: string) => void;
}

/** `@ts-nocheck` would make every rewrite pass, so the checker sees a comment of the same length in its place. */
function overlayOf(files: Files): Overlay {
  return new Map([...files].map(([path, { text }]) => [path, text.replace(/(\/\/+\s*@ts-)nocheck/g, "$1checked")]));
}

function openUnder(settings: ProjectSettings, files: Files, compiler: Compiler): Checker {
  return compiler.open(settings, overlayToOpen(overlayOf(files), settings));
}

/** The project with certain texts in place. The compiler is not started until a question needs it. */
export class ProjectState {
  readonly files: Files;
  /** As they were before any rewrite, which adds none. */
  readonly imports: ImportGraph;
  readonly #host: Host;
  readonly #open: () => Checker;
  readonly #diagnostics: Map<string, Diagnostic[]>;
  readonly #declarations = new Map<string, Declarations | undefined>();
  readonly #types = new Map<string, FileTypes>();
  #checker: Checker | undefined;

  private constructor(
    host: Host,
    files: Files,
    open: () => Checker,
    diagnostics: Map<string, Diagnostic[]>,
    imports?: ImportGraph,
  ) {
    this.imports = imports ?? new ImportGraph(() => this.checker.ownFiles(), host.settings);
    this.#host = host;
    this.files = files;
    this.#open = open;
    this.#diagnostics = diagnostics;
  }

  static initial(host: Host, files: Files): ProjectState {
    return new ProjectState(host, files, () => openUnder(host.settings, files, host.compiler), new Map());
  }

  get settings(): ProjectSettings {
    return this.#host.settings;
  }

  get checker(): Checker {
    return (this.#checker ??= this.#open());
  }

  /** Any file of the project or of a consumer. One that is not among `files` is parsed anew. */
  fileAt(path: string): ts.SourceFile {
    return this.files.get(path) ?? parse(path, originalTextOf(path, this.settings));
  }

  typesIn(path: string): FileTypes {
    return remember(this.#types, path, () => this.checker.typesIn(path));
  }

  /** Under every project that compiles the file. One other than this is open for just that long. */
  diagnosticsIn(paths: readonly string[]): ReadonlyMap<string, Diagnostic[]> {
    const { compiler, settings, onStep } = this.#host;
    const missing = paths.filter((path) => !this.#diagnostics.has(path));
    const projectsOf = (path: string): ProjectSettings[] => {
      const consumer = this.#consumerOf(path);
      return consumer ? [consumer] : [settings, ...settings.coOwnersOf(path)];
    };
    for (const [project, group] of groupBy(
      missing.flatMap((path) => projectsOf(path).map((owner) => ({ path, owner }))),
      ({ owner }) => owner,
    )) {
      onStep(`type-checking ${count(group.length, "file")}`);
      const checker = project === settings ? this.checker : openUnder(project, this.files, compiler);
      for (const [path, found] of checker.diagnosticsIn(group.map((each) => each.path))) {
        // What the checker reads after a component's script repeats parts of it, and so its errors.
        const script = project.components.get(path)?.script;
        const end = script ? (this.files.get(path) ?? script).text.length : Infinity;
        const own = found.filter(({ start }) => start < end);
        this.#diagnostics.set(path, [...(this.#diagnostics.get(path) ?? []), ...own]);
      }
      if (project !== settings) checker.dispose();
    }
    return this.#diagnostics;
  }

  /** The same, without trusting what was carried over from an earlier state. */
  recheck(paths: readonly string[]): ReadonlyMap<string, Diagnostic[]> {
    for (const path of paths) this.#diagnostics.delete(path);
    return this.diagnosticsIn(paths);
  }

  /** None for a consumer's file, which is not worth opening its project for, nor where a co-owner would infer other types. */
  declarationsOf(paths: readonly string[]): ReadonlyMap<string, Declarations | undefined> {
    const isInferredAlike = (path: string): boolean =>
      this.settings.coOwnersOf(path).every(({ options }) => tracksNull(options) === tracksNull(this.settings.options));
    const missing = paths.filter(
      (path) => !this.#declarations.has(path) && !this.#consumerOf(path) && isInferredAlike(path),
    );
    if (missing.length) {
      this.#host.onStep(`reading the declarations of ${count(missing.length, "file")}`);
      const found = this.checker.declarationsOf(missing);
      for (const path of missing) this.#declarations.set(path, found.get(path));
    }
    return this.#declarations;
  }

  /** The state after some files change. The other files' diagnostics carry over, and `known` saves asking again. */
  with(changed: Files, known: ReadonlyMap<string, Diagnostic[]> = new Map()): ProjectState {
    const diagnostics = [...this.#diagnostics].filter(([path]) => !changed.has(path));
    const open = (): Checker => this.checker.withTexts(withAdditions(overlayOf(changed), this.settings));
    return new ProjectState(
      this.#host,
      new Map([...this.files, ...changed]),
      open,
      new Map([...diagnostics, ...known]),
      this.imports,
    );
  }

  dispose(): void {
    this.#checker?.dispose();
  }

  #consumerOf(path: string): ProjectSettings | undefined {
    const { settings } = this;
    if (settings.rootFiles.has(path)) return undefined;
    return settings.consumers().find(({ rootFiles }) => rootFiles.has(path)) ?? this.imports.consumerImporting(path);
  }
}
