// workerd refuses to compile WebAssembly from bytes, so there the kernel is a module of the bundle.
export { default as kernelModule } from './codebook-kernel.wasm';
