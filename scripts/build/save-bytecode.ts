// Runs the bundled CLI on this process's arguments, and saves the bytecode of all that the run compiled.
import { writeFileSync } from 'node:fs';
import { BYTECODE_NAME, runBundle } from '../../src/cli/bundle.ts';

const folder = new URL('../../dist/cli/', import.meta.url);
const script = runBundle(folder);
process.on('exit', () => writeFileSync(new URL(BYTECODE_NAME, folder), script.createCachedData()));
