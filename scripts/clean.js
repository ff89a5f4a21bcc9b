// tsc leaves the output of a deleted source in place, where a stale import would still find it.
import fs from "node:fs";

fs.rmSync("dist", { recursive: true, force: true });
