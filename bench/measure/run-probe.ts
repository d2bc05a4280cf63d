import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { ALLOCATION_FLAGS } from './allocation.ts';

/** Runs a probe of this folder in a process that can measure allocation, and reads the JSON that it prints. */
export function runProbe<Result>(file: string, args: readonly string[]): Result {
  const nodeFlags = [...ALLOCATION_FLAGS, '--import', import.meta.resolve('tsx')];
  const probe = fileURLToPath(new URL(file, import.meta.url));
  return JSON.parse(execFileSync(process.execPath, [...nodeFlags, probe, ...args], { encoding: 'utf8' }));
}
