import type { DicomError, Warning } from '../../base/problem.js';
import type { Drawable } from '../../rendering/drawable.js';
import { slabOf } from '../../rendering/reformats.js';
import { shareCoordinates } from '../../series/frame-of-reference.js';
import type { View } from '../view.js';
import { locationOfView, placementOf } from './placement.js';
import { VolumeScene } from './volume-scene.js';

const OTHER_PATIENT: Warning = {
  code: 'other-study',
  message: 'This layer has a different Patient ID from the image under it.',
  source: '',
  misleading: true,
};

let revisions = 0;

const LAYER_DEFAULTS = { colormap: 'hot', opacity: 0.5 } as const;

/** A volume that is shown on the planes of another view. One slice is enough. */
export class LayerScene extends VolumeScene {
  /** The view that it lies over. */
  base?: View;

  private mismatch?: Warning;

  /** Changes whenever its picture does, and is never the same for two scenes. */
  revision = ++revisions;

  override update(): boolean {
    const changed = super.update();
    if (changed) this.revision = ++revisions;
    return changed;
  }

  override get error(): DicomError | undefined {
    return this.loadError;
  }

  override get warnings(): Warning[] {
    const mine = this.image?.metadata;
    const { base } = this;
    const theirs = base?.image?.metadata;
    if (!base || !mine || !theirs) return super.warnings;
    if (this.linesUp) {
      const isOthers = mine.patientId && theirs.patientId && mine.patientId !== theirs.patientId;
      return isOthers ? [OTHER_PATIENT, ...super.warnings] : super.warnings;
    }
    const named = mine.frameOfReferenceUid && theirs.frameOfReferenceUid;
    const message =
      !locationOfView(base) && !base.is3d
        ? 'The image under this layer has no position in the patient, so the layer is not shown.'
        : named
          ? 'This layer has a different frame of reference from the image under it, so the two may not line up. Register them first.'
          : 'This layer and the image under it do not both name a frame of reference, so check that they line up.';
    if (this.mismatch?.message !== message)
      this.mismatch = { code: 'other-frame-of-reference', message, source: '', misleading: true };
    return [this.mismatch, ...super.warnings];
  }

  private get linesUp(): boolean {
    const scene = this.base?.scene;
    const base = scene && placementOf(scene).frameOfReference;
    return Boolean(base && this.frameOfReference && shareCoordinates(base, this.frameOfReference));
  }

  /** In a slab it is projected as its base is, and in 3D it is a MIP. */
  drawableOn(base: View): Drawable | undefined {
    const { voxels } = this.load;
    const { plane, is3d, volumetric, settings } = base;
    const { appearance } = this;
    if (!voxels || !plane || !appearance || !(is3d || locationOfView(base))) return undefined;
    const { colormap = LAYER_DEFAULTS.colormap, opacity = LAYER_DEFAULTS.opacity } = this.settings;
    const slab = slabOf(voxels, plane, volumetric ? settings.current : {});
    return this.reformats.make(voxels, plane, slab, { ...appearance, colormap }, opacity);
  }
}
