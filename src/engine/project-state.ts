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
import { remember, unique } from "../collections.js";
import { isSource } from "../syntax/file-kinds.js";
import { parse } from "../syntax/parse.js";
import { count } from "../text/count.js";
import { overlayToOpen, withAdditions } from "./inputs/component-projects.js";
import type { Surroundings } from "./surroundings.js";

/** Parsed files by name. */
export type Files = ReadonlyMap<string, ts.SourceFile>;

/** Gives another text for a file of a state. */
type Respell = (path: string, state: ProjectState) => string;

/** What all the states of one project share. */
export interface ProjectHost {
  compiler: Compiler;
  surroundings: Surroundings;
  /** Hears of each step that can be long, before it starts. */
  onStep: (step: string) => void;
  /** Hears of each other project, before it is opened. */
  onOtherProject: (project: ProjectSettings) => void;
}

/** `@ts-nocheck` would make every rewrite pass, so the checker sees a comment of the same length in its place. */
function overlayOf(files: Files): Overlay {
  return new Map([...files].map(([path, { text }]) => [path, text.replace(/(\/\/+\s*@ts-)nocheck/g, "$1checked")]));
}

/** One project with certain texts in place. The compiler is not started until a question needs it. */
export class ProjectState {
  readonly files: Files;
  readonly #host: ProjectHost;
  readonly #project: ProjectSettings;
  /** The state before any rewrite. Nothing if that is this one. */
  readonly #first: ProjectState | undefined;
  readonly #open: () => Checker;
  readonly #diagnostics = new Map<string, Diagnostic[]>();
  readonly #declarations = new Map<string, Declarations | undefined>();
  readonly #types = new Map<string, FileTypes>();
  readonly #underOthers = new Map<ProjectSettings, ProjectState>();
  #checker: Checker | undefined;
  #respelled: ProjectState | undefined;

  private constructor(
    host: ProjectHost,
    project: ProjectSettings,
    files: Files,
    open: () => Checker,
    first?: ProjectState,
  ) {
    this.#host = host;
    this.#project = project;
    this.files = files;
    this.#open = open;
    this.#first = first;
  }

  static initial(host: ProjectHost, files: Files, project: ProjectSettings = host.surroundings.project): ProjectState {
    const { compiler, surroundings } = host;
    const open = (): Checker => {
      if (project !== surroundings.project) host.onOtherProject(project);
      const settings = surroundings.toOpen(project);
      const texts = new Map([...surroundings.rewritten, ...overlayOf(files)]);
      return compiler.open(settings, overlayToOpen(texts, settings));
    };
    return new ProjectState(host, project, files, open);
  }

  get surroundings(): Surroundings {
    return this.#host.surroundings;
  }

  get settings(): ProjectSettings {
    return this.surroundings.toOpen(this.#project);
  }

  get checker(): Checker {
    return (this.#checker ??= this.#open());
  }

  /** Those that have been asked for or carried over. */
  get diagnosticsSoFar(): ReadonlyMap<string, Diagnostic[]> {
    return this.#diagnostics;
  }

  /** The same texts in another project. That is opened once, and stays open as long as the first state does. */
  under(project: ProjectSettings): ProjectState {
    if (project === this.#project) return this;
    return remember(this.#underOthers, project, () => {
      if (!this.#first) return ProjectState.initial(this.#host, this.files, project);
      const first = this.#first.under(project);
      return first.#withTexts(new Map([...this.files].filter(([path, file]) => file !== first.files.get(path))));
    });
  }

  /**
   * The same project with each of its sources as `respell` gives it, which must always be the same function. That too
   * is opened once, and stays open as long as this state does.
   */
  respelled(respell: Respell): ProjectState {
    if (this.#respelled) return this.#respelled;
    const parsed = (paths: readonly string[]): Files =>
      new Map(paths.map((path) => [path, parse(path, respell(path, this))]));
    const first = this.#first;
    if (first) {
      const changed = [...this.files.keys()].filter((path) => this.files.get(path) !== first.files.get(path));
      return (this.#respelled = first.respelled(respell).#withTexts(parsed(changed)));
    }
    const { settings, surroundings } = this;
    const files = parsed(unique([...this.files.keys(), ...settings.components.keys()]));
    const open = (): Checker => {
      const rest = this.checker.ownFiles().filter((path) => isSource(path) && !files.has(path));
      const respelled = rest.map((path) => [path, respell(path, this)] as const);
      const texts = new Map([...surroundings.rewritten, ...respelled, ...overlayOf(files)]);
      return this.#host.compiler.open(settings, overlayToOpen(texts, settings));
    };
    return (this.#respelled = new ProjectState(this.#host, this.#project, files, open));
  }

  /** Any file of the repository. One that is not among `files` is parsed anew. */
  fileAt(path: string): ts.SourceFile {
    return this.files.get(path) ?? parse(path, this.surroundings.textOf(path));
  }

  typesIn(path: string): FileTypes {
    return remember(this.#types, path, () => this.checker.typesIn(path));
  }

  diagnosticsIn(paths: readonly string[]): ReadonlyMap<string, Diagnostic[]> {
    const missing = paths.filter((path) => !this.#diagnostics.has(path));
    if (!missing.length) return this.#diagnostics;
    this.#host.onStep(`type-checking ${count(missing.length, "file")}`);
    for (const [path, found] of this.checker.diagnosticsIn(missing)) {
      // What the checker reads after a component's script repeats parts of it, and so its errors.
      const isScript = this.settings.components.has(path);
      const end = isScript ? (this.files.get(path)?.text ?? this.surroundings.textOf(path)).length : Infinity;
      this.#diagnostics.set(
        path,
        found.filter(({ start }) => start < end),
      );
    }
    return this.#diagnostics;
  }

  /** So that what was carried over from an earlier state is not trusted. */
  forgetDiagnosticsOf(paths: readonly string[]): void {
    for (const path of paths) this.#diagnostics.delete(path);
  }

  declarationsOf(paths: readonly string[]): ReadonlyMap<string, Declarations | undefined> {
    const missing = paths.filter((path) => !this.#declarations.has(path));
    if (missing.length) {
      this.#host.onStep(`reading the declarations of ${count(missing.length, "file")}`);
      const found = this.checker.declarationsOf(missing);
      for (const path of missing) this.#declarations.set(path, found.get(path));
    }
    return this.#declarations;
  }

  /** The state after some files change. The other files' diagnostics carry over, and `known` saves asking again. */
  with(changed: Files, known: ReadonlyMap<string, Diagnostic[]> = new Map()): ProjectState {
    const state = this.#withTexts(changed);
    const kept = [...this.#diagnostics].filter(([path]) => !changed.has(path));
    for (const [path, diagnostics] of [...kept, ...known]) state.#diagnostics.set(path, diagnostics);
    return state;
  }

  dispose(): void {
    for (const other of this.#underOthers.values()) other.dispose();
    this.#respelled?.dispose();
    this.#checker?.dispose();
  }

  #withTexts(changed: Files): ProjectState {
    const open = (): Checker => this.checker.withTexts(withAdditions(overlayOf(changed), this.settings));
    return new ProjectState(this.#host, this.#project, new Map([...this.files, ...changed]), open, this.#first ?? this);
  }
}
