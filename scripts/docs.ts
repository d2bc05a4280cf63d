/** Rewrites the generated parts of docs/. */
import { writeFileSync } from 'node:fs';
import { generatedPages, pageUrl } from './docs/pages.ts';

for (const [name, text] of Object.entries(generatedPages())) {
  writeFileSync(pageUrl(name), text);
  console.log(`docs/${name}`);
}
