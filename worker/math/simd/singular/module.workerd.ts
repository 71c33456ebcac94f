export { default as kernelModule } from './singular-kernel.wasm';
