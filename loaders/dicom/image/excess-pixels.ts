import type { ImageMetadata } from '../../../core/image/image-metadata.js';

export function warnOfExcessPixels(images: ImageMetadata[]): void {
  const message =
    'The file has more pixel data than its header accounts for, so the picture may be wrong or incomplete.';
  for (const image of images)
    image.warnings = [...(image.warnings ?? []), { code: 'invalid-metadata', message, misleading: true }];
}
