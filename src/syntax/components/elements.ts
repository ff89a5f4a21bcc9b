/* What the frameworks' parsers know of HTML elements, as far as it decides where a script stands. */

const setOf = (names: string): ReadonlySet<string> => new Set(names.split(" "));

export const VOID_ELEMENTS = setOf("area base br col embed hr img input link meta param source track wbr");
export const RAW_TEXT_ELEMENTS = setOf("script style");

/** Astro ships a script inside one of these as it is written. */
export const KEEP_SCRIPTS_AS_WRITTEN = setOf("iframe noembed noframes noscript svg template textarea title xmp");

/** The elements that need no closing tag, each with the opening tags that end it. */
const ENDED_BY = new Map(
  Object.entries({
    p: "address article aside blockquote div dl fieldset footer form h1 h2 h3 h4 h5 h6 header hgroup hr main menu nav ol p pre section table ul",
    li: "li",
    dt: "dt dd",
    dd: "dt dd",
    rt: "rt rp",
    rp: "rt rp",
    optgroup: "optgroup",
    option: "option optgroup",
    thead: "tbody tfoot",
    tbody: "tbody tfoot",
    tfoot: "tbody",
    tr: "tr tbody",
    td: "td th tr",
    th: "td th tr",
  }).map(([name, enders]) => [name, setOf(enders)]),
);

export const isEndedBy = (open: string, next: string): boolean => ENDED_BY.get(open)?.has(next) ?? false;
