import type { ReduceCall } from "../../analysis/call/reduce-call.js";
import type { Problem } from "../../audit/index.js";
import type { Site } from "../../result.js";
import type { Selection } from "../rounds/rewriter.js";

/** What the report will say of one call. */
export interface CallReport {
  path: string;
  call: ReduceCall;
  problems: Problem[];
  sites: Site[];
}

export function selecting(reports: readonly CallReport[]): Selection {
  const keys = new Set(reports.map(({ path, call }) => `${call.index} ${path}`));
  return (path, callId) => keys.has(`${callId} ${path}`);
}
