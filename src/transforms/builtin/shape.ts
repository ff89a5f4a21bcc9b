import type { ts } from "#ts";
import type { InlineReduce } from "../../analysis/call/removable.js";
import type { Assumption } from "../../catalog/assumptions.js";
import type { Context } from "../transform.js";
import type { Writer } from "./writer.js";

/** One way to write the call's replacement. */
export interface Form {
  assumes: Assumption[];
  /** What it stands for, if that is more than the call: the call with its fallback. */
  replaces?: ts.Expression | undefined;
  /** `typeArguments` is empty or `<…>`. */
  write(writer: Writer, typeArguments: string): string;
  /** What gives the result its old type if inference does not. */
  typeArguments?: readonly string[] | undefined;
  /** Whether what it gathers has a type of its own, which a literal does not. */
  gathersTypedValues?: boolean;
}

/**
 * Recognises one standard function from syntax alone. What it returns is called once types are at hand, and gives
 * the forms to try, shortest first, or calls `refuse`.
 */
export type Shape = (reduce: InlineReduce) => ((context: Context) => Form[]) | undefined;
