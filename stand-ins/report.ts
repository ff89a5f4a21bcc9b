/* The part of the CLI's JSON report that the field run reads. It is spelled out, since the CLI may be another build. */

export interface Location {
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

export interface RewrittenSite extends Location {
  status: "rewritten";
  assumes: string[];
  replacements: (Location & { text: string })[];
}

export interface FileReport {
  path: string;
  sites: (RewrittenSite | { status: "skipped" })[];
}

export interface Report {
  files: FileReport[];
  errors: { path: string; message: string }[];
}

export const rewrittenSitesOf = ({ sites }: FileReport): RewrittenSite[] =>
  sites.filter((site) => site.status === "rewritten");
