// Dozens of tests start the CLI, and each start compiles the 9 MB of ts-morph's compiler. Node 22 keeps that work
// between runs by itself. For Node 20, this is loaded first in each of those processes and does the same.
const fs = require("node:fs");
const Module = require("node:module");
const path = require("node:path");
const vm = require("node:vm");

const COMPILER = require.resolve("@ts-morph/common/dist/typescript.js");
const CACHE = path.join(__dirname, "../../node_modules/.cache", `compiler-${process.version}.bin`);

/** V8 refuses code that was compiled under other flags, and the CLI sets some. So a real run fills the cache. */
function loadCompiler(target) {
  const cachedData = fs.existsSync(CACHE) ? fs.readFileSync(CACHE) : undefined;
  const script = new vm.Script(Module.wrap(fs.readFileSync(COMPILER, "utf8")), { filename: COMPILER, cachedData });
  script.runInThisContext()(target.exports, Module.createRequire(COMPILER), target, COMPILER, path.dirname(COMPILER));
  if (process.env.FILL_CODE_CACHE) process.on("exit", () => fs.writeFileSync(CACHE, script.createCachedData()));
}

if (process.env.FILL_CODE_CACHE) {
  fs.rmSync(CACHE, { force: true });
  fs.mkdirSync(path.dirname(CACHE), { recursive: true });
}
const load = Module._extensions[".js"];
Module._extensions[".js"] = (target, file) => (file === COMPILER ? loadCompiler(target) : load(target, file));
