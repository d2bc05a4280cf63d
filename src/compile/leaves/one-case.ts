import type { Kernels, LetterCase } from '../../kernels/kernels.ts';
import { Block, type Choice, keepValid, type Select } from '../block.ts';
import { foldedText, keepBeyondAscii } from '../folded-text.ts';
import { type Attempt, inStrips } from '../strips.ts';
import type { Leaf } from './leaf.ts';

/** Runs a test of text on `lower(column)` or `upper(column)`. Only the rows that go beyond ASCII need decoding. */
export function inOneCase(
  leaf: Leaf,
  letterCase: LetterCase,
  slot: number,
  kernels: Kernels,
  general: Select,
): Choice {
  const attempt: Attempt = (strip, rows) => {
    const view = strip.views[slot];
    const text = foldedText(kernels, view, strip, rows, letterCase);
    const narrow = text && leaf.bind({ kind: 'text', ...text }, view);
    if (!text || !narrow) return false;
    keepValid(kernels, view, strip, rows);
    const folded = new Block(strip.run, [], strip.count, 0);
    folded.moveTo(0, strip.count);
    if (text.isAscii) {
      narrow(folded, rows);
      return true;
    }

    const others = kernels.space.copyOf(rows, strip.words);
    keepBeyondAscii(kernels, text, strip, others);
    kernels.andNot(rows, others, strip.words);
    narrow(folded, rows);
    general(strip, others);
    for (let w = 0; w < strip.words; w++) rows[w] |= others[w];
    return true;
  };
  return {
    kernel: `ASCII in ${letterCase} case, then ${leaf.kernel}`,
    select: inStrips(kernels, attempt, general),
  };
}
