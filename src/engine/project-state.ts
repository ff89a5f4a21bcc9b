import type { ts } from "#ts";
import type { Checker, Compiler, Diagnostic, FileTypes, Overlay, ProjectSettings } from "../checker/interface.js";
import { groupBy, remember } from "../collections.js";

/** Parsed files by name. */
export type Files = ReadonlyMap<string, ts.SourceFile>;

interface Origin {
  compiler: Compiler;
  settings: ProjectSettings;
}

/** `@ts-nocheck` would make every rewrite pass, so the checker sees a comment of the same length in its place. */
function overlayOf(files: Files): Overlay {
  return new Map([...files].map(([path, { text }]) => [path, text.replace(/(\/\/+\s*@ts-)nocheck/g, "$1checked")]));
}

/** The project with certain texts in place. The compiler is not started until a question needs it. */
export class ProjectState {
  readonly files: Files;
  readonly #origin: Origin;
  readonly #open: () => Checker;
  readonly #diagnostics: Map<string, Diagnostic[]>;
  readonly #types = new Map<string, FileTypes>();
  #checker: Checker | undefined;

  private constructor(origin: Origin, files: Files, open: () => Checker, diagnostics: Map<string, Diagnostic[]>) {
    this.#origin = origin;
    this.files = files;
    this.#open = open;
    this.#diagnostics = diagnostics;
  }

  static initial(compiler: Compiler, settings: ProjectSettings, files: Files): ProjectState {
    return new ProjectState({ compiler, settings }, files, () => compiler.open(settings, overlayOf(files)), new Map());
  }

  get settings(): ProjectSettings {
    return this.#origin.settings;
  }

  get checker(): Checker {
    return (this.#checker ??= this.#open());
  }

  typesIn(path: string): FileTypes {
    return remember(this.#types, path, () => this.checker.typesIn(path));
  }

  /** Under every project that compiles the file. One other than this is open for just that long. */
  diagnosticsIn(paths: readonly string[]): ReadonlyMap<string, Diagnostic[]> {
    const { compiler, settings } = this.#origin;
    const missing = paths.filter((path) => !this.#diagnostics.has(path));
    const projectsOf = (path: string): ProjectSettings[] => {
      const consumer =
        !settings.rootFiles.has(path) && settings.consumers().find(({ rootFiles }) => rootFiles.has(path));
      return consumer ? [consumer] : [settings, ...settings.coOwnersOf(path)];
    };
    for (const [project, group] of groupBy(
      missing.flatMap((path) => projectsOf(path).map((owner) => ({ path, owner }))),
      ({ owner }) => owner,
    )) {
      const checker = project === settings ? this.checker : compiler.open(project, overlayOf(this.files));
      for (const [path, found] of checker.diagnosticsIn(group.map((each) => each.path)))
        this.#diagnostics.set(path, [...(this.#diagnostics.get(path) ?? []), ...found]);
      if (project !== settings) checker.dispose();
    }
    return this.#diagnostics;
  }

  /** The same, without trusting what was carried over from an earlier state. */
  recheck(paths: readonly string[]): ReadonlyMap<string, Diagnostic[]> {
    for (const path of paths) this.#diagnostics.delete(path);
    return this.diagnosticsIn(paths);
  }

  /** The state after some files change. The other files' diagnostics carry over, and `known` saves asking again. */
  with(changed: Files, known: ReadonlyMap<string, Diagnostic[]> = new Map()): ProjectState {
    const diagnostics = [...this.#diagnostics].filter(([path]) => !changed.has(path));
    const open = (): Checker => this.checker.withTexts(overlayOf(changed));
    return new ProjectState(
      this.#origin,
      new Map([...this.files, ...changed]),
      open,
      new Map([...diagnostics, ...known]),
    );
  }

  dispose(): void {
    this.#checker?.dispose();
  }
}
