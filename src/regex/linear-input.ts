import { findText } from '../types/utf8.ts';

/** RE2's assertions, with the bit by which re2js asks for each. Any of Java's can be given in their place. */
export const ASSERTION_SLOTS = [
  { spelling: '(?m:^)', bit: 1 },
  { spelling: '(?m:$)', bit: 2 },
  { spelling: '\\z', bit: 8 },
  { spelling: '\\b', bit: 16 },
  { spelling: '\\B', bit: 32 },
] as const;

/** re2js decides the assertions at position 0 by itself, so the text is shown to it as starting at 1. */
export const SHIFT = 1;

const END_OF_TEXT = -8;

/**
 * The text as re2js's matchers read it, in place of their own `MachineUTF16Input`. It answers assertions as Java
 * does, and notes how far a search has read. The names of the methods are re2js's.
 */
export class LinearInput {
  /** The furthest index read. */
  reach = 0;

  constructor(
    private readonly text: string,
    /** In the order of the slots. */
    private readonly testers: readonly ((text: string, at: number) => boolean)[],
    private readonly joinsPairs: boolean,
  ) {}

  /** The character, above three bits for its length. */
  step(position: number): number {
    const at = position - SHIFT;
    if (at >= this.text.length) return END_OF_TEXT;
    if (at > this.reach) this.reach = at;
    const point = this.joinsPairs ? (this.text.codePointAt(at) as number) : this.text.charCodeAt(at);
    return (point << 3) | (point > 0xffff ? 2 : 1);
  }

  context(position: number): number {
    let bits = 0;
    for (let i = 0; i < this.testers.length; i++)
      if (this.testers[i](this.text, position - SHIFT)) bits |= ASSERTION_SLOTS[i].bit;
    return bits;
  }

  /** The distance to the literal text that every match starts with, or -1. */
  index({ prefix }: { prefix: string }, position: number): number {
    const found = findText(this.text, prefix, position - SHIFT);
    this.reach = Math.max(this.reach, found < 0 ? this.text.length : found);
    return found < 0 ? -1 : found + SHIFT - position;
  }

  prefixLength({ prefix }: { prefix: string }): number {
    return prefix.length;
  }

  endPos(): number {
    return this.text.length + SHIFT;
  }

  canCheckPrefix(): boolean {
    return true;
  }

  // These two would scan the rest of the text before each match, only to save time.
  hasString(): boolean {
    return true;
  }

  hasAnyString(): boolean {
    return true;
  }
}
