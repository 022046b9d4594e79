import type { WorkOptions } from '../../core/base/long-work.js';
import type { Attachment } from '../../core/base/attachments.js';
import type { RawVolume } from '../../core/data/volume-loader.js';
import { maskCommands } from '../../core/editing/segmentation/mask-commands.js';
import { DEFAULT_STYLE } from '../../core/editing/segmentation/mask-painter.js';
import { maskPresenterOf } from '../../core/editing/segmentation/mask-presenter.js';
import type { SegmentLooks } from '../../core/editing/segmentation/segment-edits.js';
import type { SegmentInfo, SegmentStatistics } from '../../core/editing/segmentation/segment-measures.js';
import type { Feature } from '../../core/viewport/features.js';
import type { Layer } from '../../core/viewport/layer.js';
import { MASK_TOOLS } from '../../core/viewport/tools/tools.js';
import type { View } from '../../core/viewport/view.js';
import type { LabelVolume, MaskFormat, WriteOptions } from '../formats/masks/exchange.js';
import type { FileInput } from '../sources/read-bytes.js';
import type { EditEvents } from './editing/edit-host.js';
import { HandleHost, type EditHandle, type HandleOwner } from './editing/handle-host.js';
import { SegmentationController, type SegmentationProperties } from './editing/segmentation-controller.js';
import { prefetchForSaving } from './editing/prefetch.js';

export type SegmentationEvents = Omit<EditEvents, 'annotation-change'>;

interface Properties extends SegmentationProperties {
  hidden: boolean;
}

const DEFAULTS: Properties = {
  src: '',
  sources: undefined,
  readOnly: false,
  hidden: false,
  drafts: false,
  ...DEFAULT_STYLE,
  brushSize: undefined,
  brushShape: undefined,
  threshold: undefined,
  tolerance: undefined,
  overlap: false,
};

interface Members {
  /** Each is `{ index, label, color, visible, locked, voxelCount, volumeMl }`. */
  readonly segments: SegmentInfo[];
  /** The values within a segment, of the series that it was drawn on or read for: `{ count, mean, stdDev, min, max, unit }`. */
  statistics(index: number, options?: WorkOptions): Promise<SegmentStatistics>;
  /** Adds an empty segment, makes it the one that is painted, and resolves to its index. */
  addSegment(properties?: SegmentLooks): Promise<number>;
  /** Changes the `label`, `color`, `visible` or `locked` of a segment. */
  updateSegment(index: number, changes: SegmentLooks): Promise<void>;
  removeSegment(index: number): Promise<void>;
  /** Runs one of the commands for segments, such as `keep-largest-island`, on the segment `index`. */
  editSegment(index: number, command: string, options?: object): Promise<void>;
  /** A sentence for each thing that a file of this format would not hold. */
  exportLosses(format: MaskFormat, options?: WriteOptions): Promise<string[]>;
  /** The segments as a label for each voxel of the images, in the shape that `import()` takes. */
  voxels(): Promise<LabelVolume & RawVolume>;
  /** The segments as `seg`, `rtstruct`, `nifti` or `nrrd`. What the format cannot hold is first sent as a `warning`. */
  export(format?: MaskFormat, options?: WriteOptions): Promise<Blob>;
}

/** What `viewport.segmentation()` gives: the members of `<segmentation-layer>`. */
export interface SegmentationHandle extends Properties, Members, EditHandle<SegmentationEvents> {
  /** Adds a file, or a typed array of labels with its geometry, as one step of the history. */
  import(file: FileInput | LabelVolume): Promise<void>;
}

/** What a viewport of `createViewport` has in place of a `<segmentation-layer>`. */
class BuiltInSegmentation {
  readonly controller: SegmentationController;

  private readonly host: HandleHost<Properties>;
  private handle?: SegmentationHandle;

  constructor(view: View) {
    this.host = new HandleHost(view, { ...DEFAULTS });
    this.controller = new SegmentationController(this.host);
  }

  handleFor(owner: HandleOwner): SegmentationHandle {
    const { host, controller } = this;
    const members: Members = {
      get segments() {
        return controller.infos;
      },
      statistics: (index, options) => controller.statistics(index, options),
      addSegment: (properties) => controller.add(properties),
      updateSegment: (index, changes) => controller.edit(index, 'update-segment', changes),
      removeSegment: (index) => controller.edit(index, 'delete-segment'),
      editSegment: (index, command, options) => controller.edit(index, command, options),
      voxels: () => controller.voxels(),
      exportLosses: (format, options) => controller.losses(format, options),
      export: (format = 'seg', options) => controller.export(format, options),
    };
    this.handle ??= host.createHandle(owner, controller, members);
    return this.handle;
  }
}

const BUILT_IN: Attachment<View, BuiltInSegmentation> = {
  name: 'built-in segmentation',
  create: (view) => new BuiltInSegmentation(view),
};

export const segmentationHandleOf = (view: View, owner: HandleOwner): SegmentationHandle =>
  view.attachments.get(BUILT_IN).handleFor(owner);

function segmentationLayer(view: View): Layer {
  view.events.on('update', () => prefetchForSaving(view));
  if (view.host.editsFreely) view.attachments.get(BUILT_IN).controller.update();
  return maskPresenterOf(view);
}

/** Masks. Their tools' presses go to the layer. */
export const feature: Feature = {
  tools: Object.fromEntries(MASK_TOOLS.map((name) => [name, { layer: 'segmentation' }])),
  commands: maskCommands,
  layers: { segmentation: segmentationLayer },
};
