/** Defined by the Go installation's wasm_exec.js. */
declare class Go {
  importObject: WebAssembly.Imports;
  run(instance: WebAssembly.Instance): Promise<void>;
}

interface Window {
  /** Read by wasm/main.go. */
  cookieClashHost: object;
  /** Handed to the panel by the devtools page. */
  cookieClashModule?: Promise<WebAssembly.Module>;
}
