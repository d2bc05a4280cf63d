import type { Site } from '../../definition.ts';

/** Leaves NULLs out. The separator is repeated, so the size is checked first. */
export function joinTexts(site: Site, texts: readonly (string | null)[], separator: string): string {
  const present = texts.filter((text) => text !== null);
  site.reserve(present.reduce((size, text) => size + separator.length + text.length, -separator.length));
  return present.join(separator);
}
