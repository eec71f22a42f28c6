// The bar's list of speeds, which follows `sim speed` too.
import { MAX_SPEED, PAUSED } from '../../partition/clock.ts';
import { byId } from './elements.ts';

const USUAL_SPEEDS = ['pause', '1', '5', '20', '100', 'max'];

export function showSpeed(speed: number): void {
  const list = byId<HTMLSelectElement>('speed');
  const now = speed === PAUSED ? 'pause' : speed === MAX_SPEED ? 'max' : String(speed);
  if (now === list.value) return;
  const label = (one: string): string => (Number(one) ? `${one}×` : one);
  list.replaceChildren(...[...new Set([...USUAL_SPEEDS, now])].map((one) => new Option(label(one), one)));
  list.value = now;
}
