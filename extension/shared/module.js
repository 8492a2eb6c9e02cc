// Compiles and runs the Go module.

/** Copied from the Go installation by the build, so it may be absent too. */
const GO_LOADER = "../wasm_exec.js";

export const compile = () => WebAssembly.compileStreaming(fetch("/extension/cookieclash.wasm"));

export const loadRuntime = () => import(GO_LOADER);

/**
 * Settles when the program ends.
 * @param {WebAssembly.Module} module
 */
export async function run(module) {
  const go = new Go();
  await go.run(await WebAssembly.instantiate(module, go.importObject));
}
