import type { Vec2, Vec3 } from '../geometry/vector.js';
import type { Frame } from '../image/frame.js';
import { toValue } from '../image/value-scale.js';
import type { ImageSlice } from './slice.js';

export interface Probe {
  /** The modality value. For RGB it is the luminance, and for a palette image the index. */
  value: number;
  /** `HU`, `SUVbw`, `Gy` or the file's own. Empty if there is none. */
  unit: string;
  /** For colour images only. */
  rgb?: Vec3;
}

export interface PixelProbe extends Probe {
  /** The pixel's centre in patient space. */
  world: Vec3;
}

export function readPixel({ metadata, scale }: ImageSlice, { pixels }: Frame, [column, row]: Vec2): Probe {
  const at = row * metadata.columns + column;
  if (metadata.kind === 'grey') return { value: toValue(scale, pixels[at]), unit: scale.unit };
  if (metadata.kind === 'rgb') {
    const rgb: Probe['rgb'] = [pixels[3 * at], pixels[3 * at + 1], pixels[3 * at + 2]];
    return { value: (299 * rgb[0] + 587 * rgb[1] + 114 * rgb[2]) / 1000, unit: '', rgb };
  }
  return { value: pixels[at], unit: '', rgb: metadata.palette?.rgbOf(pixels[at]) };
}
