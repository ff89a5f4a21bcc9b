/* What the standard library does with a collection that it is called on or given, by name. */

export const RETURNS_RECEIVER = /^(set|add|sort|reverse|fill|copyWithin)$/;
export const MUTATES = /^(push|unshift|pop|shift|splice|delete|clear|set|add|sort|reverse|fill|copyWithin)$/;
export const ONLY_READS = /^(includes|indexOf|lastIndexOf|join|has|hasOwnProperty|toString)$/;
export const GIVES_ELEMENT = /^(at|find|findLast|pop|shift)$/;
export const GIVES_COPY = /^(slice|concat|flat|filter|splice|with|toSorted|toReversed|toSpliced)$/;
export const GIVES_ITERATOR = /^(keys|values|entries)$/;
export const CALLS_BACK =
  /^(map|flatMap|filter|forEach|some|every|find|findIndex|findLast|findLastIndex|reduce|reduceRight|sort|toSorted)$/;
export const GLOBAL_READERS =
  /^(Object\.(keys|hasOwn|getOwnPropertyNames)|Array\.isArray|Reflect\.(has|ownKeys)|Math\.\w+|String|Number|Boolean)$/;
export const GLOBAL_COPIERS = /^(Object\.(values|entries|fromEntries|assign)|Array\.from|new Map|new Set)$/;
