import { fileURLToPath } from "node:url";

/** The page that explains every skip reason, from the package's root. */
export const SKIP_PAGE = "docs/skipped.md";

/** Its place on this machine. Under npx that is a cache, where nobody would find it by its name alone. */
export const SKIP_PAGE_PATH = fileURLToPath(new URL(`../../${SKIP_PAGE}`, import.meta.url));
