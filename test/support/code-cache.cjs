// Hundreds of tests start the CLI, and each start compiles the 9 MB of ts-morph's compiler. Node 22 keeps that work
// between runs by itself. For Node 20, this is loaded first in each of those processes and does the same.
const fs = require("node:fs");
const Module = require("node:module");
const path = require("node:path");
const vm = require("node:vm");

const COMPILER = require.resolve("@ts-morph/common/dist/typescript.js");
const CACHE = path.join(__dirname, "../../node_modules/.cache", `compiler-${process.version}.bin`);

const scriptOf = (cachedData) =>
  new vm.Script(Module.wrap(fs.readFileSync(COMPILER, "utf8")), { filename: COMPILER, cachedData });

function evaluate(script, target) {
  script.runInThisContext()(target.exports, Module.createRequire(COMPILER), target, COMPILER, path.dirname(COMPILER));
}

/** After some use, so that the functions which every run needs are compiled too. */
function fillCache() {
  const [script, target] = [scriptOf(), { exports: {} }];
  evaluate(script, target);
  target.exports.transpileModule(fs.readFileSync(__filename, "utf8"), {});
  fs.mkdirSync(path.dirname(CACHE), { recursive: true });
  fs.writeFileSync(CACHE, script.createCachedData());
}

if (require.main === module) fillCache();
else {
  const load = Module._extensions[".js"];
  Module._extensions[".js"] = (target, file) =>
    file === COMPILER && fs.existsSync(CACHE) ? evaluate(scriptOf(fs.readFileSync(CACHE)), target) : load(target, file);
}
