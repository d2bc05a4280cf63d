import { readFileSync } from 'node:fs';
import { functionReference } from './functions.ts';
import { precedenceTable } from './precedence.ts';
import { grammarText } from './syntax.ts';

export function pageUrl(name: string): URL {
  return new URL(`../../docs/${name}`, import.meta.url);
}

/** With Unix line ends, however it was checked out. */
export function readPage(name: string): string {
  return readFileSync(pageUrl(name), 'utf8').replaceAll('\r\n', '\n');
}

function withSection(page: string, name: string, body: string): string {
  const [open, close] = [`<!-- ${name}: written by npm run docs -->`, `<!-- end of ${name} -->`];
  const [start, end] = [page.indexOf(open), page.indexOf(close)];
  if (start < 0 || end < start) throw new Error(`The page needs the lines ${open} and ${close}.`);
  return `${page.slice(0, start)}${open}\n\n${body}\n\n${page.slice(end)}`;
}

/** What each page should hold, by its name in docs/. */
export function generatedPages(): Record<string, string> {
  const language = withSection(readPage('language.md'), 'grammar', `\`\`\`ebnf\n${grammarText()}\n\`\`\``);
  return {
    'functions.md': functionReference(),
    'language.md': withSection(language, 'precedence', precedenceTable()),
  };
}
