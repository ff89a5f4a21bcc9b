import fc from "fast-check";
import { additions } from "./additions.js";
import { PRELUDE, programs } from "./grammar.js";
import { keepsBehaviour } from "./harness.js";

keepsBehaviour("builtin", { programs: additions, options: { transforms: ["builtin"] }, leastRewritten: 0.3 });

keepsBehaviour("loop", {
  programs: (setting) => fc.oneof(additions(), programs("mutating", setting), programs("immutable", setting)),
  prelude: PRELUDE,
  options: { transforms: ["loop"] },
  leastRewritten: 0.2,
});
