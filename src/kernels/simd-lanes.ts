import { COMBINATIONS, JAVASCRIPT_LANES, type LaneKernels, TRANSFORMS } from './lanes.ts';
import type { SimdModule } from './simd-module.ts';
import { ADDRESS } from './workspace.ts';

/** The module works on eight doubles at a time. */
const GROUP = 8;

export function simdLanes({ wasm, buffer, stage }: SimdModule): LaneKernels {
  const constants = new Float64Array(buffer, ADDRESS.constants, GROUP);
  return {
    load(values, extent, out) {
      const { from, count } = extent;
      const width = values.BYTES_PER_ELEMENT;
      const arrayClass = values[Symbol.toStringTag];
      if (arrayClass === 'Float64Array') return stage(values, 8 * from, 8 * count, out.byteOffset);
      if (width === 1 || arrayClass.includes('Uint')) return JAVASCRIPT_LANES.load(values, extent, out);
      stage(values, width * from, width * count);
      if (arrayClass === 'Float32Array') wasm.loadFloats(ADDRESS.staged, out.byteOffset, count);
      else wasm.loadIntegers(ADDRESS.staged, width, out.byteOffset, count);
    },
    loadWide(words, { from, count }, out) {
      stage(words, 16 * from, 16 * count);
      wasm.loadIntegers(ADDRESS.staged, 16, out.byteOffset, count);
    },
    combine(operation, out, right, count) {
      const other = typeof right === 'number' ? constants.fill(right) : right;
      wasm.compute(
        COMBINATIONS.indexOf(operation),
        out.byteOffset,
        other.byteOffset,
        other === constants ? 0 : 8 * GROUP,
        count,
      );
    },
    transform: (operation, out, count) =>
      wasm.compute(
        COMBINATIONS.length + TRANSFORMS.indexOf(operation),
        out.byteOffset,
        ADDRESS.constants,
        0,
        count,
      ),
    blend: (source, rows, words, out) =>
      wasm.blend(source.byteOffset, rows.byteOffset, words, out.byteOffset),
    compare: (test, a, b, wanted, words, rows) =>
      wasm.compare(test === 'less', a.byteOffset, b.byteOffset, rows.byteOffset, words, wanted ? 0 : -1),
  };
}
