// Numbers as `vmo -L` writes them: 128K, 2M-1, 8601K.

const UNITS = 'KMGTPE';
const unit = (power: number): bigint => 1n << BigInt(10 * power);
const WIDEST = 99999n;

export function parseNotation(text: string): bigint | undefined {
  const match = /^(-?\d{1,20})(?:([KMGTPE])(-1)?)?$/.exec(text);
  if (!match) return undefined;
  return BigInt(match[1]) * unit(match[2] ? UNITS.indexOf(match[2]) + 1 : 0) - (match[3] ? 1n : 0n);
}

function highestPower(fits: (size: bigint) => boolean): number {
  let power = 0;
  while (power < UNITS.length && fits(unit(power + 1))) power++;
  return power;
}

export function formatNotation(value: bigint): string {
  if (value <= 0n) return String(value);
  const inUnit = (amount: bigint, power: number): string => `${amount / unit(power)}${UNITS[power - 1]}`;
  const exact = highestPower((size) => value % size === 0n);
  if (exact > 0 && value / unit(exact) <= WIDEST) return inUnit(value, exact);
  const next = value + 1n;
  if (next % 1024n === 0n) {
    const power = highestPower((size) => size <= next);
    return `${inUnit(next, power)}-1`;
  }
  if (value <= 999999n) return String(value);
  return inUnit(value, 1 + highestPower((size) => value / size > WIDEST));
}
