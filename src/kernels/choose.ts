import { createJavaScriptKernels } from './javascript.ts';
import type { Kernels } from './kernels.ts';
import { createSimdKernels } from './simd.ts';

let javascript: Kernels | undefined;
let best: Kernels | undefined;

/** The SIMD kernels where they are wanted and can run, and otherwise the JavaScript ones. */
export function chooseKernels(simd: boolean): Kernels {
  if (!simd) {
    javascript ??= createJavaScriptKernels();
    return javascript;
  }
  try {
    best ??= createSimdKernels();
  } catch {
    best = chooseKernels(false);
  }
  return best;
}
