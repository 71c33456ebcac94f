import { compileKernel } from './compile-kernel.ts';
import kernel from './search-kernel.json' with { type: 'json' };

export const kernelModule = compileKernel(kernel);
