import type { PixelProbe } from '../../core/series/probe.js';
import { ViewportElement } from '../shared/viewport/viewport-element.js';

/**
 * Shows a DICOM image or series as it was acquired, a slice at a time.
 *
 * @tagname dicom-viewport
 */
export class DicomViewport extends ViewportElement {
  constructor() {
    super('stack');
  }

  /** The value of a pixel of the slice shown, counted from 0 at its top left as stored. Null outside the image. */
  async probePixel(column: number, row: number): Promise<PixelProbe | null> {
    await this.started();
    return this.viewport.probePixel(column, row);
  }
}

declare global {
  interface HTMLElementTagNameMap {
    'dicom-viewport': DicomViewport;
  }
}
