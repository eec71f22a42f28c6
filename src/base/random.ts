/** A seeded generator whose whole state is one number, so that a snapshot can copy it. */
export interface Random {
  seed: number;
}

/** Scrambles a seed, so that neighbouring seeds give unrelated sequences. Never 0, where xorshift would stay. */
export function seeded(seed: number): Random {
  let x = Math.imul((seed | 0) ^ 0x9e3779b9, 0x85ebca6b);
  x = Math.imul(x ^ (x >>> 13), 0xc2b2ae35);
  return { seed: x ^ (x >>> 16) || 1 };
}

export function xorshift(seed: number): number {
  let x = seed ^ (seed << 13);
  x ^= x >>> 17;
  return x ^ (x << 5);
}

/** A number from 0 up to, but not including, 1. */
export function fraction(random: Random): number {
  random.seed = xorshift(random.seed);
  return (random.seed >>> 0) / 2 ** 32;
}

export function below(random: Random, limit: number): number {
  return Math.floor(fraction(random) * limit);
}
