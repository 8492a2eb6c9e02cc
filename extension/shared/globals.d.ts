/** Defined by the Go installation's wasm_exec.js. */
declare class Go {
  importObject: WebAssembly.Imports;
  run(instance: WebAssembly.Instance): Promise<void>;
}

interface Window {
  /** Read by wasm/main.go. */
  cookieClashHost: object;
  /** Offered to the panel by the DevTools page. */
  cookieClashStandby?: Standby;
}

interface Standby {
  module: Promise<WebAssembly.Module>;
  /** Empty while it is out of date. */
  drawing(): string;
  /** Gives nothing if the program has ended, or an earlier panel took it. */
  take(): Program | undefined;
}

/** The module, running in the DevTools page. */
interface Program {
  drawing: string;
  /** Hands it the panel's glue. Settles with the cause of its end. */
  adopt(host: object): Promise<string>;
}
