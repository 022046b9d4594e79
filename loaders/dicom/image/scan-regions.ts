import type { ScanRegion } from '../../../core/image/image-metadata.js';
import type { DataSet } from '../data-set.js';
import * as Tag from '../tags.js';
import { sizes } from './sizes.js';

const CENTIMETRES = 3;

/** The regions of an ultrasound image that show tissue (PS3.3 C.8.5.5). */
export function scanRegions(top: DataSet, columns: number, rows: number): ScanRegion[] {
  const units = [Tag.PhysicalUnitsXDirection, Tag.PhysicalUnitsYDirection];
  const corners = [Tag.RegionLocationMinX0, Tag.RegionLocationMinY0, Tag.RegionLocationMaxX1, Tag.RegionLocationMaxY1];
  return top
    .items(Tag.SequenceOfUltrasoundRegions)
    .filter((region) => units.every((tag) => region.number(tag, 'US') === CENTIMETRES))
    .map((region) => {
      const bounds = corners.map((tag, side) => region.number(tag, 'UL') ?? [0, 0, columns, rows][side]);
      // A region well past the edge means that the picture was shrunk afterwards, and its spacing is stale.
      const fits = bounds[2] <= columns * 1.02 && bounds[3] <= rows * 1.02;
      const deltas = [Tag.PhysicalDeltaY, Tag.PhysicalDeltaX].map((tag) =>
        Math.abs(10 * (region.number(tag, 'FD') ?? 0)),
      );
      return { bounds, spacing: fits ? sizes(deltas) : undefined };
    });
}
