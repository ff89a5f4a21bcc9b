import type { ts } from "#ts";
import type { Accumulator } from "../../analysis/call/accumulator.js";
import type { ReduceCall } from "../../analysis/call/reduce-call.js";
import type { Assumption } from "../../catalog/assumptions.js";
import type { Context } from "../transform.js";
import type { Writer } from "./writer.js";

/** A reduce call with an inline reducer that takes an accumulator by name. */
export interface InlineReduce {
  call: ReduceCall;
  accumulator: Accumulator;
  /** The reducer's other parameters: the item, its index and the list. */
  parameters: readonly ts.ParameterDeclaration[];
}

/** One way to write the call's replacement. */
export interface Form {
  assumes: Assumption[];
  /** `typeArguments` is empty or `<…>`. Nothing if the form cannot be written so. */
  write(writer: Writer, typeArguments: string): string | undefined;
  /** What gives the result its old type if inference does not. */
  typeArguments?: readonly string[] | undefined;
}

/**
 * Recognises one standard function from syntax alone. What it returns is called once types are at hand, and gives
 * the forms to try, shortest first, or calls `refuse`.
 */
export type Shape = (reduce: InlineReduce) => ((context: Context) => Form[]) | undefined;
