import type { ProjectSettings } from "./interface.js";

/** A project and all that it references, however the references loop. */
export function withReferenced(settings: ProjectSettings): Set<ProjectSettings> {
  const reached = new Set([settings]);
  for (const each of reached) for (const referenced of each.referenced()) reached.add(referenced);
  return reached;
}
