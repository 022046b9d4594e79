import type { IconNode } from 'lucide';
import { element, type Child } from './elements.js';

/** A Lucide icon. */
export const iconElement = (glyph: IconNode): Child =>
  element(
    'svg',
    { viewBox: '0 0 24 24', 'aria-hidden': 'true' },
    glyph.map(([tag, attributes]) => element(tag, attributes)),
  );
