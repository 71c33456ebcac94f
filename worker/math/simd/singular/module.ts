import { compileKernel } from '../compile-kernel.ts';
import kernel from './singular-kernel.json' with { type: 'json' };

export const kernelModule = compileKernel(kernel);
