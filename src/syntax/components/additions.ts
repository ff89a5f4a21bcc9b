import type { Edit } from "../../text/edits.js";
import type { Framework } from "./markup.js";

/** What a framework supplies to a script, for the checker alone to see. */
export interface Additions {
  /** Each is as long as what it replaces. */
  edits: Edit[];
  /** These go after the script's end. */
  declarations: string[];
}

/** The names that a script may use without importing them, by the package that has their types. */
export const MACROS: Readonly<Record<Framework, readonly string[]>> = {
  vue: ["defineEmits", "defineExpose", "defineModel", "defineOptions", "defineProps", "defineSlots", "withDefaults"],
  svelte: ["$bindable", "$derived", "$effect", "$host", "$inspect", "$props", "$state"],
  astro: ["Astro"],
};
