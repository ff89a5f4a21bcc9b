/** Laid over a project's options, so that its declarations have every member, and a mark where a type is cut short. */
export const FULL_DECLARATIONS = { stripInternal: false, removeComments: false, declarationMap: false };
