// Starts a WebAssembly kernel where that is possible. Each kernel has a JavaScript path with the same answers.

/**
 * Gives a function that returns the kernel's workspace, which `prepare` builds once from the exports. It returns
 * undefined where there is no memory for the kernel: V8 reserves about 10 GB of address space for each instance, which
 * `ulimit -v` may forbid.
 */
export function kernelLoader<Exports, Workspace>(
  module: WebAssembly.Module,
  prepare: (exports: Exports) => Workspace,
): () => Workspace | undefined {
  let workspace: Workspace | undefined;
  let isTried = false;
  return () => {
    if (isTried) return workspace;
    try {
      workspace = prepare(new WebAssembly.Instance(module).exports as Exports);
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
    }
    isTried = true;
    return workspace;
  };
}
