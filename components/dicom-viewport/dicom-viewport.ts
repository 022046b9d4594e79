import type { PixelProbe } from '../../core/series/probe.js';
import { StackScene } from '../../core/viewport/scenes/stack-scene.js';
import type { SceneFactory } from '../../core/viewport/view-source.js';
import { toSources } from '../../loaders/sources/sources.js';
import { ViewportElement } from '../shared/viewport/viewport-element.js';

const createStack: SceneFactory = (view, inputs, options) =>
  new StackScene(view, options.engine, toSources(inputs, options));

/**
 * Shows a DICOM image or series as it was acquired, a slice at a time.
 *
 * @tagname dicom-viewport
 */
export class DicomViewport extends ViewportElement {
  constructor() {
    super(() => createStack, false);
  }

  /** The value of a pixel of the slice shown, counted from 0 at its top left as stored. Null outside the image. */
  async probePixel(column: number, row: number): Promise<PixelProbe | null> {
    await this.started();
    const { view } = this;
    // A picture that is already up is what the caller means. SUV, though, can depend on files still to come.
    const onScreen = view.image && !view.waiting && !view.image.metadata.pet;
    if (!onScreen) await view.until(({ reading }) => !reading && !view.waiting);
    if (view.error) throw view.error;
    return (view.scene as StackScene | undefined)?.probeAt([column, row]) ?? null;
  }
}

declare global {
  interface HTMLElementTagNameMap {
    'dicom-viewport': DicomViewport;
  }
}
