import fc from "fast-check";

export const pick = (...options: string[]) => fc.constantFrom(...options);

export const mostly = (usual, rare, odds = 6) =>
  fc.oneof({ arbitrary: usual, weight: odds }, { arbitrary: rare, weight: 1 });

/** Fills each `$name` in a template from the arbitrary of that name. */
export function filled(templates, holes) {
  const compiled = new Map();
  const compile = (template) =>
    fc
      .tuple(...template.split(/\$(\w+)/).map((part, index) => (index % 2 ? holes[part] : fc.constant(part))))
      .map((all) => all.join(""));
  // On first use, since a hole may be defined after a template that names it.
  return pick(...templates).chain((template) => {
    if (!compiled.has(template)) compiled.set(template, compile(template));
    return compiled.get(template);
  });
}
