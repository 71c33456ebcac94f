export { default as kernelModule } from './normals-kernel.wasm';
