/**
 * The four-byte float nearest to a number, in the fewest digits that still mean it: 32.38, and not 32.380001068115234.
 * Databases give one or the other.
 */
export function shortestReal(value: number): number {
  const real = Math.fround(value);
  if (!Number.isFinite(real)) return real;
  // Any six digits survive, except in numbers so small that they have fewer bits.
  for (let digits = Math.abs(real) < 2 ** -126 ? 1 : 6; ; digits++) {
    const short = Number(real.toPrecision(digits));
    if (Math.fround(short) === real) return short + 0;
  }
}
