import type { WorkOptions } from '../../core/base/long-work.js';
import { property } from 'lit/decorators.js';
import type { RawVolume } from '../../core/data/volume-loader.js';
import type { SegmentLooks } from '../../core/editing/segmentation/segment-edits.js';
import type { SegmentInfo, SegmentStatistics } from '../../core/editing/segmentation/segment-measures.js';
import { loadFeatureOf } from '../../loaders/assembly/built-in-features.js';
import type { SegmentationController } from '../../loaders/assembly/editing/segmentation-controller.js';
import type { LabelVolume, MaskFormat, WriteOptions } from '../../loaders/formats/masks/exchange.js';
import type { FileInput } from '../../loaders/sources/read-bytes.js';
import { EditElement } from '../shared/edits/edit-element.js';
import type { LayerBody } from './layer-body.js';

/**
 * Shows, paints and exchanges the masks of the viewport that it is in, and of the others in that viewport's scope.
 *
 * @tagname segmentation-layer
 *
 * @fires dicom-segmentation-change - An edit was committed, undone or redone: `{ cause, added, changed, removed, modified }`.
 * @fires dicom-load - The source has been read.
 * @fires dicom-warning - Part of a file was left out, or an export will lose something: `{ code, message, source }`.
 * @fires dicom-error - A mask was refused: `{ code, message, source }`.
 *
 * @csspart brush - The outline of the brush.
 * @csspart bar - The settings of the tool in use.
 * @csspart hint - What to do next, or why a tool did nothing.
 */
export class SegmentationLayer extends EditElement<LayerBody> {
  /** URLs, `Blob`s or `ArrayBuffer`s of mask files. Unless it is empty, it takes the place of `src`. */
  @property({ attribute: false }) sources: readonly FileInput[] | undefined;

  /** Of the fill, from 0 to 1. */
  @property() opacity: number | string = 0.35;

  /** The width of outlines in CSS pixels, or 0 for none. */
  @property() outline: number | string = 1.5;

  /** The diameter of the brush in millimetres, until the user changes it. The default is 10. */
  @property({ attribute: 'brush-size' }) brushSize: number | string | undefined;

  /** `circle` or `sphere`. */
  @property({ attribute: 'brush-shape' }) brushShape: string | undefined;

  /** The lowest and highest value that the threshold brush and region growing take, such as `300 3000`. */
  @property() threshold: string | readonly number[] | undefined;

  /** Without `threshold`: how far from the value at their start they reach. The default is a tenth of the window. */
  @property() tolerance: number | string | undefined;

  /** Painting leaves other segments as they are, so that segments can overlap. */
  @property({ type: Boolean, reflect: true }) overlap = false;

  /** Each is `{ index, label, color, visible, locked, voxelCount, volumeMl }`. */
  get segments(): SegmentInfo[] {
    return this.body?.controller.infos ?? [];
  }

  /** Whether there are edits since the source was read or `markSaved()` was called, on any series that it has shown. */
  get modified(): boolean {
    return this.body?.controller.modified ?? false;
  }

  /** Says that the segments, as they were at the last export, have been stored. */
  markSaved(): void {
    this.body?.controller.markSaved();
  }

  /** The values within a segment, of the series that it was drawn on or read for: `{ count, mean, stdDev, min, max, unit }`. */
  async statistics(index: number, options?: WorkOptions): Promise<SegmentStatistics> {
    return (await this.controller()).statistics(index, options);
  }

  /** Adds an empty segment, makes it the one that is painted, and resolves to its index. */
  async addSegment(properties?: SegmentLooks): Promise<number> {
    return this.edit((controller) => controller.add(properties));
  }

  /** Changes the `label`, `color`, `visible` or `locked` of a segment. */
  async updateSegment(index: number, properties: SegmentLooks): Promise<void> {
    await this.editSegment(index, 'update-segment', properties);
  }

  /** Removes a segment. */
  async removeSegment(index: number): Promise<void> {
    await this.editSegment(index, 'delete-segment');
  }

  /** Runs one of the commands for segments, such as `keep-largest-island`, on this layer's segment `index`. */
  async editSegment(index: number, command: string, options?: object): Promise<void> {
    await this.edit((controller) => controller.edit(index, command, options));
  }

  /** A sentence for each thing that a file of this format would not hold. */
  async exportLosses(format: MaskFormat, options?: WriteOptions): Promise<string[]> {
    return (await this.controller()).losses(format, options);
  }

  /** Adds a file, given as a URL, `Blob` or `ArrayBuffer`, or a typed array of labels with its geometry, as one step of the history. */
  override async import(file: FileInput | LabelVolume): Promise<void> {
    await this.edit((controller) => controller.import(file));
  }

  /** The segments as a label for each voxel of the images, in the shape that `import()` takes. */
  async voxels(): Promise<LabelVolume & RawVolume> {
    return (await this.controller()).voxels();
  }

  /** The segments as `seg`, `rtstruct`, `nifti` or `nrrd`. What the format cannot hold is first sent as a `dicom-warning`. */
  async export(format: MaskFormat = 'seg', options?: WriteOptions): Promise<Blob> {
    return (await this.controller()).export(format, options);
  }

  /** @internal */
  protected async createBody(): Promise<LayerBody> {
    const [code] = await Promise.all([import('./layer-body.js'), loadFeatureOf('segmentation')]);
    return new code.LayerBody(this);
  }

  /** A form that is submitted before the edit has been made must not send the segments as they were. */
  private edit<Result>(make: (controller: SegmentationController) => Promise<Result>): Promise<Result> {
    const made = this.controller().then(make);
    this.body?.formValue.waitFor(made);
    return made;
  }

  private async controller(): Promise<SegmentationController> {
    return (await this.withBody()).controller;
  }
}

declare global {
  interface HTMLElementTagNameMap {
    'segmentation-layer': SegmentationLayer;
  }
}
