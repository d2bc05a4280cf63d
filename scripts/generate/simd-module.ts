import { fileURLToPath } from 'node:url';
import asc from 'assemblyscript/asc';
import binaryen from 'assemblyscript/binaryen';

const SOURCES = fileURLToPath(new URL('../../src/kernels/assembly', import.meta.url));

/** The engine does not inline across WebAssembly functions, so every helper is inlined here. */
const LARGEST_INLINED = 2000;

export async function compileSimdModule(): Promise<Uint8Array> {
  let binary: Uint8Array | undefined;
  binaryen.setAlwaysInlineMaxSize(LARGEST_INLINED);
  const flags = [
    '-O3',
    '--enable',
    'simd',
    '--runtime',
    'stub',
    '--importMemory',
    '--noExportMemory',
    '--noAssert',
  ];
  const { error, stderr } = await asc.main(
    ['index.ts', '--baseDir', SOURCES, '--outFile', 'simd.wasm', ...flags],
    {
      writeFile: (_name, contents) => {
        binary = contents as Uint8Array;
      },
    },
  );
  if (error || !binary) throw new Error(`The SIMD kernels do not compile:\n${stderr}`);
  return binary;
}
