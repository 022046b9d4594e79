import type { ProblemCode } from '../../../core/base/problem.js';
import type { Engine } from '../../../core/engine/engine.js';
import type { Segment } from '../../../core/labelmap/segment.js';
import type { MaskTarget } from './exchange.js';
import type { Budget } from './limits.js';

/** What the reader of one file works with. */
export interface MaskReadContext {
  target?: MaskTarget;
  engine: Engine;
  budget: Budget;
  warn(code: ProblemCode, message: string): void;
}

/** A segment as its file has it: the index may be 0 or taken, and it may lack a label or a colour. */
export type Found = Omit<Segment, 'label' | 'color' | 'visible' | 'locked'> & Partial<Pick<Segment, 'label' | 'color'>>;

export type Description = Omit<Found, 'grid' | 'mask'>;

/** How a sentence names some segments. */
export function namesOf(segments: Pick<Found, 'index' | 'label'>[]): string {
  const names = segments
    .slice(0, 3)
    .map(({ index, label }) => (label ? `"${label.slice(0, 80)}"` : `segment ${index}`));
  if (segments.length > 3) names.push(`${segments.length - 3} more`);
  return names.length > 1 ? `${names.slice(0, -1).join(', ')} and ${names.at(-1)}` : names[0];
}

export const algorithmOf = (type: string | undefined, name: string | undefined): Segment['algorithm'] =>
  type === 'AUTOMATIC' || type === 'SEMIAUTOMATIC' || type === 'MANUAL' ? { type, name } : undefined;
