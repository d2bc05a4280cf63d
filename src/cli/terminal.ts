const STYLES = { bold: '1', error: '1;31', warning: '1;33', hint: '1;36' } as const;

const ZERO_WIDTH = /[\p{Mn}\p{Me}\p{Cf}]/u;
const DOUBLE_WIDTH =
  /[\p{Emoji_Presentation}\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff01-\uff60\u{20000}-\u{3fffd}]/u;

/** Styles text for standard error, where that is a terminal and NO_COLOR is not set. */
export function styled(style: keyof typeof STYLES, text: string): string {
  const { NO_COLOR, TERM } = process.env;
  return process.stderr.isTTY && !NO_COLOR && TERM !== 'dumb' ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text;
}

/** The columns that printable text takes on a terminal. */
export function displayWidth(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  let width = 0;
  for (const character of text)
    width += ZERO_WIDTH.test(character) ? 0 : DOUBLE_WIDTH.test(character) ? 2 : 1;
  return width;
}
