// Which key a patient's calibration is kept under. Careless de-identification gives one Frame of Reference UID to many
// patients, and a calibration must not pass from one to another. The first patient has the plain key of the frame of
// reference. A later one has that key, `@` and a Study Instance UID, so that a stored key never names a patient.
import type { FileIdentity } from '../base/file-identity.js';
import { calibrationKeyOf, frameOfReferenceKeyOf, type OpenImage } from '../series/frame-of-reference.js';
import type { SeriesGeometry } from '../series/series-geometry.js';
import { rememberedSeriesOf } from './annotations/own-series.js';
import type { Calibrations, Shape } from './annotations/shape.js';

type Owner = Pick<FileIdentity, 'patientId' | 'studyUid'>;

/** What a calibration holds for: a frame of reference, in one patient. */
export interface CalibrationTarget extends Owner {
  frameOfReference: string;
}

const targetIn = (frameOfReference: string, { patientId, studyUid }: Owner = {}): CalibrationTarget => ({
  frameOfReference,
  patientId,
  studyUid,
});

export const targetOfImage = (image: OpenImage): CalibrationTarget =>
  targetIn(frameOfReferenceKeyOf(image), image.metadata);

/** `frameOfReference` is one of those of the series. */
export const targetInSeries = (frameOfReference: string, { slices }: SeriesGeometry): CalibrationTarget =>
  targetIn(frameOfReference, slices[0].metadata);

export const targetsOfSeries = (series: SeriesGeometry): CalibrationTarget[] =>
  [...series.stacks.keys()].map((frameOfReference) => targetInSeries(frameOfReference, series));

export const targetOfShape = (shape: Shape): CalibrationTarget =>
  targetIn(shape.frameOfReference, rememberedSeriesOf(shape)?.slices[0].metadata ?? shape.image);

/** A key without its study. */
export const plainKeyOf = (key: string): string => key.split('@')[0];

const withStudy = (key: string, { studyUid = '' }: Owner): string => `${plainKeyOf(key)}@${studyUid}`;

/** Remembers whose calibration each key of a scope holds. A key keeps its owner, so that undo and redo find it unchanged. */
export class CalibrationKeys {
  private readonly owners = new Map<string, Owner>();

  constructor(private readonly calibrations: () => Calibrations) {}

  /** The key that a target's calibration has, or would get. */
  keyOf(target: CalibrationTarget): string {
    const { patientId, studyUid } = target;
    const plain = calibrationKeyOf(target.frameOfReference);
    for (const [key, owner] of this.owners) {
      const isOwner = patientId ? owner.patientId === patientId : studyUid && owner.studyUid === studyUid;
      if (isOwner && plainKeyOf(key) === plain) return key;
    }
    const ofStudy = withStudy(plain, target);
    const isTaken = Boolean(patientId) && this.owners.has(plain);
    return isTaken || ofStudy in this.calibrations() ? ofStudy : plain;
  }

  /** The same, and from now on the key belongs to the target's patient. */
  reserve(target: CalibrationTarget): string {
    const key = this.keyOf(target);
    if (target.patientId && !this.owners.has(key)) this.owners.set(key, target);
    return key;
  }

  /** A shape is measured with the calibration of the series that shows it, unless its own study has a key. */
  targetFor(shape: Shape, shownOn: SeriesGeometry | undefined): CalibrationTarget {
    const own = targetOfShape(shape);
    const hasOwnKey = withStudy(calibrationKeyOf(shape.frameOfReference), own) in this.calibrations();
    return shownOn && !hasOwnKey ? targetInSeries(shape.frameOfReference, shownOn) : own;
  }

  /** Takes over the owners that another scope knows. */
  absorb(other: CalibrationKeys): void {
    for (const [key, owner] of other.owners) if (!this.owners.has(key)) this.owners.set(key, owner);
  }

  /** A file's calibrations under the keys of this scope. Each is for the first of the open images that it fits. */
  fromFile(calibrations: Calibrations, images: OpenImage[]): Calibrations {
    const targets = new Map<string, CalibrationTarget>();
    for (const target of images.map(targetOfImage).reverse()) {
      const plain = calibrationKeyOf(target.frameOfReference);
      targets.set(plain, target).set(withStudy(plain, target), target);
    }
    const entries = Object.entries(calibrations).map(([key, factor]): [string, number] => {
      const target = targets.get(key);
      return [target ? this.reserve(target) : key, factor];
    });
    return Object.fromEntries(entries);
  }

  /** Calibrations as a file holds them. If the file has several patients in one frame of reference, each key has a study. */
  toFile(calibrations: Calibrations, shapes: readonly Shape[]): Calibrations {
    const keys = [...Object.keys(calibrations), ...shapes.map((shape) => this.keyOf(targetOfShape(shape)))];
    const entries = Object.entries(calibrations).map(([key, factor]): [string, number] => {
      const owner = this.owners.get(key);
      const isShared = keys.some((other) => other !== key && plainKeyOf(other) === plainKeyOf(key));
      if (!owner) return [key, factor];
      return [isShared ? withStudy(key, owner) : plainKeyOf(key), factor];
    });
    return Object.fromEntries(entries);
  }
}
