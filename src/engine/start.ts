/** Only `run.ts` still calls this. */
export const withHeadStart = <T>(_found: unknown, _plan: unknown, work: (nothing: undefined) => T): T =>
  work(undefined);
