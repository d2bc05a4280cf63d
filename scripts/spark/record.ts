/** Records Spark's answers to our cases in fixtures/spark/: `record.ts [--suite NAME]…`. Needs Python and Java. */
import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { type Answer, writeRecording } from './recording.ts';
import { SUITES } from './suites/index.ts';

interface Reply {
  spark: string;
  java: string;
  answers: Record<string, { ansi: Answer[]; legacy: Answer[] }[]>;
}

const HERE = import.meta.dirname;
const VENV = join(HERE, '../../.venv');
const PYTHON = join(VENV, process.platform === 'win32' ? 'Scripts/python.exe' : 'bin/python');

function installSpark(): void {
  if (!existsSync(PYTHON)) execFileSync('python3', ['-m', 'venv', VENV], { stdio: 'inherit' });
  const install = ['install', '--quiet', '--disable-pip-version-check', '-r', join(HERE, 'requirements.txt')];
  execFileSync(PYTHON, ['-m', 'pip', ...install], { stdio: 'inherit' });
}

function askSpark(names: string[]): Reply {
  // Spark leaves folders wherever it runs.
  const cwd = mkdtempSync(join(tmpdir(), 'rowsieve-spark-'));
  try {
    const suites = Object.fromEntries(names.map((name) => [name, SUITES[name]]));
    writeFileSync(join(cwd, 'sections.json'), JSON.stringify(suites));
    execFileSync(PYTHON, [join(HERE, 'answer.py'), 'sections.json', 'answers.json'], {
      cwd,
      stdio: 'inherit',
      env: { ...process.env, SPARK_LOCAL_IP: '127.0.0.1', SPARK_HOME: undefined, PYSPARK_PYTHON: PYTHON },
    });
    return JSON.parse(readFileSync(join(cwd, 'answers.json'), 'utf8'));
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}

function save(suite: string, { spark, java, answers }: Reply): void {
  const sections = SUITES[suite].map((section, position) => {
    const { ansi, legacy } = answers[suite][position];
    const cases = section.cases.map((question, n) => ({ question, ansi: ansi[n], legacy: legacy[n] }));
    return { ...section, cases };
  });
  writeRecording({ suite, spark, java, sections });
  console.log(`${suite}: ${sections.flatMap(({ cases }) => cases).length} cases, each in both modes`);
}

const known = Object.keys(SUITES);
const names = parseArgs({ options: { suite: { type: 'string', multiple: true } } }).values.suite ?? known;
const unknown = names.find((name) => !known.includes(name));
if (unknown) {
  console.error(`No suite is named ${unknown}. Choose from: ${known.join(', ')}`);
  process.exit(2);
}
installSpark();
const reply = askSpark(names);
for (const name of names) save(name, reply);
