import { element, type Child } from './elements.js';

/** Lucide's type of that name. It is repeated here because our public types must not import a package that users lack. */
export type IconNode = [tag: string, attributes: Record<string, string | number | undefined>][];

/** A Lucide icon. */
export const iconElement = (glyph: IconNode): Child =>
  element(
    'svg',
    { viewBox: '0 0 24 24', 'aria-hidden': 'true' },
    glyph.map(([tag, attributes]) => element(tag, attributes)),
  );
