/* Finds where JavaScript that is set into markup ends, without taking a brace in a string for its end. */

const COMMENT = /\/\/.*|\/\*[^]*?(?:\*\/|$)/y;
const STRING = /"(?:\\[^]|[^"\\\n])*"|'(?:\\[^]|[^'\\\n])*'/y;
const REGEXP = /\/(?:\\.|\[(?:\\.|[^\]\\\n])*\]|[^/[\\\n])+\//y;
const WORD = /[\p{ID_Continue}$]+/uy;
const TEMPLATE_PART = /\\[^]|`|\$\{/g;
const ELEMENT = /<(?:[a-z>]|!--)/iy;

/** After one of these, a slash starts a regular expression and `<` an element. */
const BEFORE_OPERAND = new Set(["", ..."([{,;:?=!&|+-*%~^".split(""), "=>", "return", "typeof", "case"]);

/** Where a sticky pattern's match at an offset ends. */
export function endOfMatch(pattern: RegExp, text: string, offset: number): number | undefined {
  pattern.lastIndex = offset;
  return pattern.test(text) ? pattern.lastIndex : undefined;
}

function endOfTemplate(text: string, start: number): number {
  for (let offset = start + 1; ;) {
    TEMPLATE_PART.lastIndex = offset;
    const part = TEMPLATE_PART.exec(text);
    if (!part) return text.length;
    offset = part.index + part[0].length;
    if (part[0] === "`") return offset;
    if (part[0] === "${") offset = findInCode(text, offset, "}") + 1;
  }
}

function endOfToken(text: string, offset: number, previous: string): number {
  if (text[offset] === "`") return endOfTemplate(text, offset);
  return (
    endOfMatch(WORD, text, offset) ??
    endOfMatch(STRING, text, offset) ??
    (BEFORE_OPERAND.has(previous) ? endOfMatch(REGEXP, text, offset) : undefined) ??
    offset + (text.startsWith("=>", offset) ? 2 : 1)
  );
}

/**
 * The offset of the first `closer` outside strings, comments and braces, or else the text's length. Code that may
 * hold elements needs `endOfElement`, since their text is no code.
 */
export function findInCode(
  text: string,
  start: number,
  closer: string,
  endOfElement?: (start: number) => number,
): number {
  let depth = 0;
  let previous = "";
  for (let offset = start; offset < text.length;) {
    if (depth <= 0 && text.startsWith(closer, offset)) return offset;
    const opensElement = BEFORE_OPERAND.has(previous) && endOfMatch(ELEMENT, text, offset) !== undefined;
    const skipped = opensElement ? endOfElement?.(offset) : endOfMatch(COMMENT, text, offset);
    const end = skipped ?? endOfToken(text, offset, previous);
    const token = text.slice(offset, end);
    if (token === "{") depth++;
    if (token === "}") depth--;
    if (skipped === undefined && token.trim()) previous = token;
    offset = end;
  }
  return text.length;
}
