import { PRELUDE, programs } from "./grammar.js";
import { keepsBehaviour } from "./harness.js";

for (const direction of ["mutating", "immutable"])
  keepsBehaviour(direction, {
    programs: (setting) => programs(direction, setting),
    prelude: PRELUDE,
    options: { transforms: [direction] },
    leastRewritten: 0.2,
  });
