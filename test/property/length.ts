/** How many programs a grammar gets, and where their seeds start. CONTRIBUTING.md says when to raise them. */
export const PROGRAMS = Number(process.env.FUZZ_PROGRAMS ?? 450);
export const SEED = Number(process.env.FUZZ_SEED ?? 1);
