/** Why a type cannot be resolved, with what to do about it. */
export const UNRESOLVED_CAUSES = {
  "not-installed": "Install the dependencies and run again.",
  "not-built": "Build the workspace package and run again.",
  "not-generated": "Generate the client with `prisma generate`, and run again.",
  untyped: "Declare the module's types, or annotate the value.",
  "missing-file": "Generate the file or correct the import, and run again.",
  component: "A component's own type is not worked out. Annotate the value, or rewrite it by hand.",
  deno: "Deno's own APIs, and what it fetches into its cache, are not read. Annotate the value, or rewrite it by hand.",
  "plug-n-play":
    "Yarn Plug'n'Play keeps packages in archives, which are not read. Run in a checkout with `nodeLinker: node-modules`.",
  undeclared: "Have the tsconfig load the declaration, generating it first if a framework does that.",
  other: "Where the type is lost could not be traced. Annotate the value, or rewrite it by hand.",
} as const;

export type UnresolvedCause = keyof typeof UNRESOLVED_CAUSES;
