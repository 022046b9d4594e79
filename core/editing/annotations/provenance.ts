import { normalOf } from '../../geometry/plane.js';
import type { Vec3 } from '../../geometry/vector.js';
import type { ImageMetadata } from '../../image/image-metadata.js';
import { isSpatial } from '../../image/image-plane.js';
import { frameOfReferenceUidOf } from '../../series/frame-of-reference.js';
import type { ShapeMeasurement } from './measurer.js';
import type { Shape } from './shape.js';

export type PlaneName = 'axial' | 'coronal' | 'sagittal' | 'oblique';

/** The cosine of 20°. A head scan is tilted by nearly that, and is still read as axial. */
const NAMED_PLANE = 0.9397;

/** Where a shape's numbers are from, as far as that is known. */
export interface Provenance {
  /** An image of its series. */
  series?: ImageMetadata;
  /** For a series without a UID: the file's name or URL. */
  file?: string;
  plane?: PlaneName;
  /** The place of its image in a stack of its series, from 0. */
  slice?: number;
  /** From 0, where the series has several. */
  timePoint?: number;
}

const planeNameOf = (normal: Vec3): PlaneName =>
  (['sagittal', 'coronal', 'axial'] as const).find((_, axis) => Math.abs(normal[axis]) > NAMED_PLANE) ?? 'oblique';

export function provenanceOf(shape: Shape, { seriesGeometry, home }: ShapeMeasurement): Provenance {
  const image = home ?? seriesGeometry?.stacks.get(shape.frameOfReference)?.[0].positions[0].slices[0];
  const series = image?.metadata;
  const isPlaced = series ? isSpatial(series) && series.sides !== false : frameOfReferenceUidOf(shape.frameOfReference);
  const normal = home ? normalOf(home.plane) : shape.normal;
  const place = home && seriesGeometry?.placeOf(home);
  const repeats = place?.stack.positions[place.index].timePoints ?? [];
  const own = home && repeats.length > 1 && repeats.includes(home) ? repeats.indexOf(home) : undefined;
  return {
    series,
    file: series?.seriesUid ? undefined : image?.entry.source.name,
    plane: isPlaced && normal ? planeNameOf(normal) : undefined,
    slice: home && seriesGeometry?.stackOrder.indexOf(home),
    timePoint: seriesGeometry?.timePoint ?? own ?? shape.image?.timePoint,
  };
}
