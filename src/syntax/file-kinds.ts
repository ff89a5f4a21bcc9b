const TYPESCRIPT = ["ts", "tsx", "mts", "cts"];
const JAVASCRIPT = ["js", "jsx", "mjs", "cjs"];
export const COMPONENTS = ["vue", "svelte", "astro"];

/** Of every file that a run looks at. */
export const EXTENSIONS = [...TYPESCRIPT, ...JAVASCRIPT, ...COMPONENTS];

function endsInOneOf(extensions: readonly string[]): (file: string) => boolean {
  const ending = new RegExp(`\\.(${extensions.join("|")})$`);
  return (file) => ending.test(file);
}

export const isTypeScript = endsInOneOf(TYPESCRIPT);
export const isJavaScript = endsInOneOf(JAVASCRIPT);
export const isComponent = endsInOneOf(COMPONENTS);
export const isCode = endsInOneOf(EXTENSIONS);
export const isDeclaration = (file: string): boolean => /\.d\.([cm]?ts|[^./]+\.ts)$/.test(file);
export const isSource = (file: string): boolean => (isTypeScript(file) || isJavaScript(file)) && !isDeclaration(file);

/** What the compilers call a component's scripts. Not `A.svelte.ts`, which is how Svelte names its other modules. */
export const scriptNameOf = (component: string, extension: string): string => `${component}.[script].${extension}`;
/** The component behind such a name. Any other name stays as it is. */
export const realNameOf = (file: string): string => file.replace(/\.\[script\]\.[jt]sx?$/, "");
export const isComponentScript = (file: string): boolean => realNameOf(file) !== file;
