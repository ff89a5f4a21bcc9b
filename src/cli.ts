import Module from "node:module";
import { setFlagsFromString } from "node:v8";
import { main } from "./cli/main.js";
import { tolerateClosedPipes } from "./cli/terminal.js";

// V8 would let the heap grow fourfold before it collects a finished project. Twofold costs no time.
setFlagsFromString("--heap-growing-percent=100");
// A run is over in seconds, so code that is optimised sooner beats code that is optimised further.
setFlagsFromString("--max-inlined-bytecode-size-cumulative=200");
// Node 22 and later keep compiled code between runs. It depends on the flags above.
(Module as { enableCompileCache?: () => void }).enableCompileCache?.();
tolerateClosedPipes();
const exitCode = await main(process.argv.slice(2));
process.exitCode ??= exitCode;
