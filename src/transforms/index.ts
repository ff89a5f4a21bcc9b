import type { TransformName } from "../catalog/transforms.js";
import { builtin } from "./builtin/index.js";
import { withFinishing } from "./finish.js";
import { immutable } from "./immutable/index.js";
import { inferType } from "./infer-type/index.js";
import { loop } from "./loop/index.js";
import { mutating } from "./mutating/index.js";
import type { Transform } from "./transform.js";
import { typeArgument } from "./type-argument/index.js";

export const TRANSFORMS_BY_NAME: Readonly<Record<TransformName, Transform>> = {
  "infer-type": withFinishing(inferType),
  builtin: withFinishing(builtin),
  loop: withFinishing(loop),
  "type-argument": withFinishing(typeArgument),
  mutating: withFinishing(mutating),
  immutable: withFinishing(immutable),
};
