/** Prints where rowsieve and the recording disagree: `compare.ts [SUITE…] [--grep TEXT] [--max N] [--codes]`. */
import { parseArgs } from 'node:util';
import { recordedSuites } from './recording.ts';
import { type Disagreement, replay } from './replay.ts';

function describe({
  kind,
  text,
  ansi,
  timeZone,
  via,
  implied,
  row,
  input,
  spark,
  ours,
}: Disagreement): string {
  const where = [ansi ? 'ansi' : 'legacy', timeZone !== 'UTC' && timeZone, via].filter(Boolean).join(', ');
  const cells = input ? ` row ${row} ${JSON.stringify(input)}` : '';
  return `  ${kind} [${where}] ${implied ?? text}\n     ${cells} spark ${JSON.stringify(spark)}, ours ${JSON.stringify(ours)}`;
}

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    grep: { type: 'string', default: '' },
    max: { type: 'string', default: '20' },
    codes: { type: 'boolean', default: false },
  },
});

for (const suite of positionals.length > 0 ? positionals : recordedSuites()) {
  const { total, disagreements, codeDifferences } = replay(suite, (text) => text.includes(flags.grep));
  if (total === 0) continue;
  const agreed = total - disagreements.length;
  console.log(`${suite}: ${agreed} of ${total} agree, ${codeDifferences.length} with another error code`);
  const listed = flags.codes ? codeDifferences : disagreements;
  for (const miss of listed.slice(0, Number(flags.max))) console.log(describe(miss));
  if (disagreements.length > 0) process.exitCode = 1;
}
