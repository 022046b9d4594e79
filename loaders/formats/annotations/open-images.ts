import { DicomError } from '../../../core/base/problem.js';
import type { Shape } from '../../../core/editing/annotations/shape.js';
import { frameOfReferenceKeyOf, type OpenImage } from '../../../core/series/frame-of-reference.js';

function add(map: Map<string, OpenImage[]>, key: string | undefined, image: OpenImage): void {
  if (key && !map.get(key)?.push(image)) map.set(key, [image]);
}

/** The open images, by what a file may refer to. */
export class OpenImages {
  readonly byInstance = new Map<string, OpenImage[]>();
  readonly byFrameOfReference = new Map<string, OpenImage[]>();
  readonly byStudy = new Map<string, OpenImage[]>();

  constructor(readonly all: OpenImage[]) {
    for (const image of all) {
      add(this.byInstance, image.metadata.sopInstanceUid, image);
      add(this.byFrameOfReference, frameOfReferenceKeyOf(image), image);
      add(this.byStudy, image.metadata.studyUid, image);
    }
  }

  /** Whether a shape shares a frame of reference, an instance or a study with any open image. */
  owns({ frameOfReference, image }: Shape): boolean {
    const { sopInstanceUid = '', studyUid = '' } = image ?? {};
    return (
      this.byFrameOfReference.has(frameOfReference) || this.byInstance.has(sopInstanceUid) || this.byStudy.has(studyUid)
    );
  }
}

export const otherStudy = (): DicomError =>
  new DicomError(
    'other-study',
    'These annotations are for another study: they refer to none of the images shown. Open their study first.',
  );

/** How a sentence names a shape. */
export const nameOf = (label: string): string => (label ? `"${label.slice(0, 80)}"` : 'An annotation');
