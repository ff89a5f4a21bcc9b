export const isTypeScript = (file: string): boolean => /\.(tsx|[cm]?ts)$/.test(file);
export const isJavaScript = (file: string): boolean => /\.(jsx|[cm]?js)$/.test(file);
export const isComponent = (file: string): boolean => /\.(vue|svelte|astro)$/.test(file);
const isDeclaration = (file: string): boolean => /\.d\.([cm]?ts|[^./]+\.ts)$/.test(file);
export const isSource = (file: string): boolean => (isTypeScript(file) || isJavaScript(file)) && !isDeclaration(file);
