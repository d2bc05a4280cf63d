import { GCProfiler } from 'node:v8';
import { sum } from './statistics.ts';

/** In bytes. `buffers` is all that lies outside the heap: array buffers and WebAssembly memory. */
export interface Allocation {
  readonly heap: number;
  readonly buffers: number;
}

/** Without these, other threads would free or allocate memory in the middle of a measurement. */
export const ALLOCATION_FLAGS = ['--expose-gc', '--single-threaded'];

/**
 * All that `work` allocates, garbage included, which bounds its peak from above.
 * What a collection frees on the way is added back.
 */
export function measureAllocation(work: () => unknown): Allocation {
  if (globalThis.gc === undefined) throw new Error(`Run Node with ${ALLOCATION_FLAGS.join(' ')}`);
  globalThis.gc();
  globalThis.gc();
  const profiler = new GCProfiler();
  profiler.start();
  const before = process.memoryUsage();
  work();
  const after = process.memoryUsage();
  const collections = profiler.stop().statistics;

  function freed(measure: 'usedHeapSize' | 'externalMemory'): number {
    return sum(
      collections.map((gc) => gc.beforeGC.heapStatistics[measure] - gc.afterGC.heapStatistics[measure]),
    );
  }
  return {
    heap: after.heapUsed - before.heapUsed + freed('usedHeapSize'),
    buffers: after.external - before.external + freed('externalMemory'),
  };
}
