const TYPESCRIPT = ["ts", "tsx", "mts", "cts"];
const JAVASCRIPT = ["js", "jsx", "mjs", "cjs"];
const COMPONENTS = ["vue", "svelte", "astro"];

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
const isDeclaration = (file: string): boolean => /\.d\.([cm]?ts|[^./]+\.ts)$/.test(file);
export const isSource = (file: string): boolean => (isTypeScript(file) || isJavaScript(file)) && !isDeclaration(file);
