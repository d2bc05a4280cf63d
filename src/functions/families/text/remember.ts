/** Keeps the last result, for a table made from arguments that are nearly always constants. */
export function rememberingLast<Result>(
  make: (a: string, b: string) => Result,
): (a: string, b?: string) => Result {
  let last: { a: string; b: string; result: Result } | undefined;
  return (a, b = '') => {
    if (last?.a !== a || last.b !== b) last = { a, b, result: make(a, b) };
    return last.result;
  };
}
