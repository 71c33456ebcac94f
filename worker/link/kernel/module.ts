import { compileKernel } from '../../math/simd/compile-kernel.ts';
import kernel from './normals-kernel.json' with { type: 'json' };

export const kernelModule = compileKernel(kernel);
