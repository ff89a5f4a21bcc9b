/* Reads a browserslist by its words. Resolving its queries would take megabytes of usage data, which change by the month. */

import path from "node:path";
import { foldersUpFrom } from "../file-paths.js";
import { readManifest, readOrEmpty } from "./manifests.js";

const EXPLORER = /\b(ie|explorer)\b/;
const MOBILE_EXPLORER = /\b(ie_mob|explorermobile)\b/;
/** The versions in `not ie …` that leave no Internet Explorer: `11`, `<= 11`, `9-11`, `< 12`, `> 0` or `all`. */
const TAKES_IN_ELEVEN = /(?<!<\s*)\b11\b|\b12\b|>|\ball\b/;

/** One text of queries for each environment, such as production. */
function environmentsIn(folder: string): string[] | undefined {
  const [text] = ["browserslist", ".browserslistrc"].flatMap(
    (name) => readOrEmpty(path.join(folder, name), (each) => each) ?? [],
  );
  if (text !== undefined) return text.replace(/#.*/g, "").split(/^\s*\[.*\]/m);
  const { browserslist } = readManifest(folder, "package.json");
  if (!browserslist) return undefined;
  const isByEnvironment = typeof browserslist === "object" && !Array.isArray(browserslist);
  return (isByEnvironment ? Object.values(browserslist) : [browserslist]).map(String);
}

function keepsExplorer(environment: string): boolean {
  const queries = environment
    .toLowerCase()
    .split(/[,\n]|\b(?:and|or)\b/)
    .map((query) => query.trim())
    .filter(Boolean);
  const isExclusion = (query: string): boolean => query.startsWith("not ");
  const namesIt = (query: string): boolean => EXPLORER.test(query) || MOBILE_EXPLORER.test(query);
  if (queries.some((query) => namesIt(query) && !isExclusion(query))) return true;
  // `not dead` takes it out of what came before, and `defaults` brings none.
  const sinceDead = queries.slice(queries.lastIndexOf("not dead") + 1);
  if (sinceDead.every((query) => isExclusion(query) || query === "defaults")) return false;
  // Whoever writes only `not ie <= 8` counts on the later ones.
  const exclusions = queries.filter((query) => EXPLORER.test(query));
  return exclusions.length > 0 && !exclusions.some((query) => TAKES_IN_ELEVEN.test(query));
}

/** Whether the nearest browserslist keeps Internet Explorer, in any environment. Nothing if there is no list. */
export function browsersFor(folder: string): "with-explorer" | "without-explorer" | undefined {
  const environments = foldersUpFrom(folder).map(environmentsIn).find(Boolean);
  return environments && (environments.some(keepsExplorer) ? "with-explorer" : "without-explorer");
}
