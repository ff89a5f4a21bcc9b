import { Compilers } from "../checker/compilers.js";
import type { ProjectSettings } from "../checker/interface.js";
import { TimeLimitError } from "../checker/time-limit.js";
import { compareText } from "../collections.js";
import { causeOf, UsageError, type Failure } from "../errors.js";
import { relative } from "../file-paths.js";
import type { Plan } from "../options.js";
import { readComponent } from "../syntax/components/component.js";
import { isComponent } from "../syntax/file-kinds.js";
import { mayHaveBetterForm } from "../transforms/recommended/index.js";
import { ConfigLookup } from "../workspace/configs/config-lookup.js";
import { Projects, type Project } from "../workspace/projects.js";
import { sliceFor } from "../workspace/shard.js";
import type { Source } from "../workspace/source-files.js";
import type { Survey } from "../workspace/survey.js";
import { examineProject, type ExaminedFile } from "./examine-project.js";
import { hasWork, parseFile, type ParsedFile } from "./inputs/parsed-file.js";
import { Surroundings } from "./surroundings.js";

interface Outcomes {
  files: ExaminedFile[];
  errors: Failure[];
  /** The components with calls outside their scripts, and how many. */
  notExamined: { path: string; calls: number }[];
  /** After a default run, how many calls `-t recommended` would look at for more than their types. */
  improvable?: number;
}

export interface Examination extends Outcomes {
  /** The sources of this shard that a broken config, a limit or an error of their own kept from being checked. */
  unchecked: string[];
  /** The sources left out for lying in a tsconfig's `outDir`. They fall to no shard. */
  buildOutput: string[];
}

/** What lasts from one project to the next. */
interface Shared {
  compilers: Compilers;
  /** The new text of each file that has changed, as the compiler reads it. */
  rewritten: Map<string, string>;
}

function scriptOf({ source, text }: ExaminedFile): { path: string; text: string } {
  return isComponent(source.path) ? readComponent(source.path, text).script : { path: source.path, text };
}

async function examineOne(
  project: Project,
  sources: readonly Source[],
  found: Survey,
  { compilers, rewritten }: Shared,
  plan: Plan,
  onStep: (step: string) => void,
): Promise<Outcomes> {
  const { broken, isUsable } = project;
  if (!isUsable) return { files: [], errors: broken, notExamined: [] };
  const files: ExaminedFile[] = [];
  const errors = [...broken];
  const busy: ParsedFile[] = [];
  let improvable = 0;
  const notExamined: Outcomes["notExamined"] = [];
  for (const source of sources) {
    try {
      const parsed = parseFile(source, project.settings, found.changedLines?.get(source.path));
      if (parsed.unexaminedCount) notExamined.push({ path: source.path, calls: parsed.unexaminedCount });
      if (plan.isDefault) improvable += parsed.calls.filter(mayHaveBetterForm).length;
      if (hasWork(parsed, plan)) busy.push(parsed);
      else files.push({ source, text: source.text, callCount: parsed.calls.length, sites: [], findings: [] });
    } catch (error) {
      errors.push({ path: source.path, message: causeOf(error) });
    }
  }
  if (!busy.length) return { files, errors, notExamined, improvable };

  const { settings, map } = project;
  const components = busy.flatMap(({ component }) => component ?? []);
  const surroundings = new Surroundings(settings, map, components, rewritten);
  const nameOf = ({ checksFrom, configPath, folder }: ProjectSettings): string =>
    relative(plan.cwd, checksFrom ?? configPath ?? folder);
  const name = nameOf(settings);
  const events = {
    warn: (message: string) => plan.onWarning(`${name}: ${message}`),
    note: (message: string) => plan.onDetail(`${name}: ${message}`),
  };
  const onOtherProject = (other: ProjectSettings): void => events.note(`also checking under ${nameOf(other)}`);
  const examineTogether = async (group: readonly ParsedFile[]): Promise<void> => {
    try {
      const examined = await compilers.use(surroundings.toOpen(settings), events, (compiler) =>
        examineProject(group, { compiler, surroundings, onStep, onOtherProject }, plan),
      );
      files.push(...examined);
      const changed = examined.filter(({ source, text }) => text !== source.text);
      for (const { path, text } of changed.map(scriptOf)) rewritten.set(path, text);
    } catch (error) {
      if (error instanceof UsageError) throw error;
      const message = `could not be checked: ${causeOf(error)}`;
      if (group.length === 1 || error instanceof TimeLimitError) {
        const culprit = group.length === 1 ? group[0]!.source.path : (settings.configPath ?? settings.folder);
        errors.push({ path: culprit, message });
        return;
      }
      // One file that the compiler chokes on must not take the others with it.
      const half = Math.ceil(group.length / 2);
      await examineTogether(group.slice(0, half));
      await examineTogether(group.slice(half));
    }
  };
  const start = performance.now();
  await examineTogether(busy);
  events.note(`checked in ${((performance.now() - start) / 1000).toFixed(1)} s`);
  return { files: files.sort((a, b) => compareText(a.source.path, b.source.path)), errors, notExamined, improvable };
}

/** One project at a time, keeping nothing of each but text. `onProject` gets each one's files as soon as it is done. */
export async function examine(
  found: Survey,
  plan: Plan,
  onProject?: (files: readonly ExaminedFile[]) => void,
): Promise<Examination> {
  const sources = new Map(found.sources.map((source) => [source.path, source]));
  const configs = new ConfigLookup(plan.project);
  const buildOutput = [...sources.keys()].filter((file) => {
    const folder = configs.outputFolderOf(file);
    return folder !== undefined && !found.isNamed(folder);
  });
  for (const file of buildOutput) sources.delete(file);
  const all = new Projects(plan, configs).group([...sources.keys()], (file, settings) => {
    try {
      return hasWork(parseFile(sources.get(file)!, settings, found.changedLines?.get(file)), plan);
    } catch {
      // Its error is reported when its project has its turn.
      return false;
    }
  });
  const projects = plan.shard ? sliceFor(all, plan.shard) : all;
  const compilers = new Compilers(plan.checker, plan.timeout);
  const shared: Shared = { compilers, rewritten: new Map() };
  const results: Outcomes[] = [];
  try {
    for (const [index, project] of projects.entries()) {
      const heading = `Checking ${index + 1}/${projects.length} ${relative(plan.cwd, project.settings.folder)}`;
      plan.onProgress(heading);
      const own = project.files.map((file) => sources.get(file)!);
      const onStep = (step: string): void => plan.onProgress(`${heading}: ${step}`);
      const outcomes = await examineOne(project, own, found, shared, plan, onStep);
      results.push(outcomes);
      onProject?.(outcomes.files);
    }
  } finally {
    await compilers.close();
  }
  const examined = new Set(results.flatMap(({ files }) => files.map(({ source }) => source.path)));
  return {
    files: results.flatMap(({ files }) => files),
    errors: results.flatMap(({ errors }) => errors),
    notExamined: results.flatMap(({ notExamined }) => notExamined),
    improvable: results.reduce((sum, { improvable = 0 }) => sum + improvable, 0),
    unchecked: projects.flatMap(({ files }) => files).filter((file) => !examined.has(file)),
    buildOutput,
  };
}
