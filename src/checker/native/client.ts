/* The build replaces this module with a bundle of what it names, so `typescript` is needed only to build. */

export { API } from "typescript/sync";
export { SyntaxKind } from "typescript/ast";
