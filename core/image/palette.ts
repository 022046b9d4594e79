import { clamp } from '../geometry/vector.js';
import { packColor } from './colormaps.js';
import type { Palette } from './image-metadata.js';

/** A palette carries its own functions, so that other images need none of this code. */
export function paletteOf(first: number, colors: Uint8Array): Palette {
  const offsetOf = (stored: number): number => 3 * clamp(Math.round(stored) - first, 0, colors.length / 3 - 1);
  return {
    first,
    colors,
    rgbOf(stored) {
      const at = offsetOf(stored);
      return [colors[at], colors[at + 1], colors[at + 2]];
    },
    displayFunction(whole, level, grey) {
      const channel = whole ? level : Number;
      return (stored) => {
        if (!whole && stored < first) return grey(stored);
        const at = offsetOf(stored);
        return packColor(channel(colors[at]), channel(colors[at + 1]), channel(colors[at + 2]));
      };
    },
  };
}
