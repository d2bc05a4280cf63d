import type * as Rowsieve from '../../dist/types/src/index.d.ts';

// The bundle is what users run. Its declarations lie in another folder, so the two are joined here.
const bundle = new URL('../../dist/index.js', import.meta.url);

export const { check, compile, frame }: typeof Rowsieve = await import(bundle.href);
