/** With the names that people know them by. Where one folder configures several, they are tried in this order. */
export const FORMATTERS = { biome: "Biome", oxfmt: "oxfmt", prettier: "Prettier" } as const;

export type FormatterName = keyof typeof FORMATTERS;

export const FORMATTER_NAMES = Object.keys(FORMATTERS) as readonly FormatterName[];
