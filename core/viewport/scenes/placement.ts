// Where a scene is in the patient. Sync, crosshairs, fusion and editing ask this, and the first picture does not.

import { areParallel, offsetFrom, samePositionWithin } from '../../geometry/plane.js';
import type { Vec3 } from '../../geometry/vector.js';
import { isSpatial } from '../../image/image-plane.js';
import {
  frameOfReferenceOf,
  openImageOf,
  planeIn,
  type FrameOfReference,
  type LocatedPlane,
} from '../../series/frame-of-reference.js';
import { hasImage, type ImageSlice } from '../../series/slice.js';
import type { Settings } from '../settings.js';
import type { View } from '../view.js';
import type { Placement, Scene, SliceChoice } from './scene.js';

const locationOf = (slice: ImageSlice): LocatedPlane | undefined =>
  isSpatial(slice.metadata)
    ? { frameOfReference: frameOfReferenceOf(openImageOf(slice)), plane: slice.plane }
    : undefined;

class StackPlacement implements Placement {
  constructor(private readonly stack: SliceChoice) {}

  get frameOfReference(): FrameOfReference | undefined {
    const { image } = this.stack;
    return image && locationOf(image.slice)?.frameOfReference;
  }

  get location(): LocatedPlane | undefined {
    const { load, index } = this.stack;
    const target = load.slices[index];
    return hasImage(target) ? locationOf(target) : undefined;
  }

  /** By position in one frame of reference, and otherwise by index. */
  follow(leader: View): Settings {
    const { slices } = this.stack.load;
    const there = locationOfView(leader);
    const related = slices.filter(hasImage).flatMap((slice) => {
      const here = there && locationOf(slice);
      const plane = here && planeIn(here.frameOfReference, there);
      return plane ? { slice, plane } : [];
    });
    const sameIndex = Math.min(leader.slice, slices.length - 1);
    if (related.length === 0) return this.stepTo(sameIndex);
    const parallel = related.filter(({ slice, plane }) => areParallel(slice.plane, plane));
    const offsets = parallel.map(({ slice, plane }) => ({ slice, offset: offsetFrom(plane, slice.plane.origin) }));
    return this.nearest(offsets, sameIndex);
  }

  moveTo(point: Vec3): Settings {
    const { load, index } = this.stack;
    const { plane } = this.location ?? {};
    const parallel = load.slices.filter(hasImage).filter((slice) => plane && areParallel(slice.plane, plane));
    const offsets = parallel.map((slice) => ({ slice, offset: offsetFrom(slice.plane, point) }));
    return this.nearest(offsets, index);
  }

  private stepTo(slice: number | undefined): Settings {
    return slice === undefined || slice === this.stack.slice ? {} : { slice };
  }

  /** Among time points at one position, the `preferred` index wins. */
  private nearest(offsets: { slice: ImageSlice; offset: number }[], preferred: number): Settings {
    const matches = offsets.map(({ slice, offset }) => {
      const index = this.stack.load.indexOf(slice);
      return { index, away: Math.abs(offset) - (index === preferred ? samePositionWithin(slice.plane) : 0) };
    });
    return this.stepTo(matches.sort((a, b) => a.away - b.away)[0]?.index);
  }
}

export const placementOf = ({ place }: Scene): Placement => ('moveTo' in place ? place : new StackPlacement(place));

export const locationOfView = ({ scene }: View): LocatedPlane | undefined => scene && placementOf(scene).location;
