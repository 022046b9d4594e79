export type { Annotation } from '../../core/editing/annotations/annotation.js';
export type { AnnotationInput } from '../../core/editing/annotations/checked-input.js';
export type { AnnotationType, ReportedValue, Stats } from '../../core/editing/annotations/shape.js';
export type { Code } from '../../core/image/codes.js';
export { createViewport, type ViewportEvents, type ViewportHandle, type ViewportOptions } from './create-viewport.js';
export type { AnnotationsEvents, AnnotationsHandle } from './annotations.js';
export type { SegmentationEvents, SegmentationHandle } from './segmentation.js';
export { Engine, getEngine } from '../../core/engine/engine.js';
export type { EngineOptions } from '../../core/data/data-store.js';
export { registerExtension, type EngineExtension } from './core-extensions.js';
export type { DisplaySet, ExtensionContext, Instance, StudySeries } from '../../core/study/extension.js';
export type { Painter, PainterView, ToolDefinition, ToolEvent } from '../../core/study/extension.js';
export type { PickResult } from '../../core/editing/pick-result.js';
export type { TagValue } from '../../core/image/tag-value.js';
export type { LabelVolume } from '../formats/masks/exchange.js';
export { clearDrafts } from './clear-drafts.js';
export type { Vec2, Vec3 } from '../../core/geometry/vector.js';
export type { PixelArray } from '../../core/image/frame.js';
export type { ImageInfo } from '../../core/image/image-info.js';
export type { FileWindow, ImageProperties } from '../../core/image/image-metadata.js';
export type { SegmentLooks } from '../../core/editing/segmentation/segment-edits.js';
export type { SegmentInfo, SegmentStatistics } from '../../core/editing/segmentation/segment-measures.js';
export { configureLogging, type LoggingConfig } from '../../core/base/logging/configure.js';
export { getLogger, setLogLevel, type Logger, type LogLevel } from '../../core/base/logging/logger.js';
export { consoleOutput, memoryOutput } from '../../core/base/logging/outputs.js';
export type { LogFilter, LogOutput, MemoryOutput, OutputOptions } from '../../core/base/logging/outputs.js';
export type { LogRecord } from '../../core/base/logging/record.js';
export type { Colormap } from '../../core/image/colormaps.js';
export type { Preset } from '../../core/image/presets.js';
export { DicomError, type Problem, type ProblemCode } from '../../core/base/problem.js';
export { RunLengthMap, type FloodFillOptions, type Run, type VoxelBounds } from '../../core/labelmap/run-length-map.js';
export type { SeriesSummary } from '../../core/series/arrange.js';
export type { PixelProbe, Probe } from '../../core/series/probe.js';
export type { SlideState } from '../../core/slides/slide-camera.js';
export type {
  ImageLoader,
  ImageLoaderContext,
  ImageLoaderResult,
  MetadataProvider,
  MetadataQuery,
  RawImage,
} from '../../core/data/image-loader.js';
export type { Hotkey, Hotkeys } from '../../core/viewport/input/hotkeys.js';
export type { Bindings } from '../../core/viewport/input/bindings.js';
export type { ViewState } from '../../core/viewport/view-state.js';
export type {
  DescribedUrl,
  RawVolume,
  SeriesVoxels,
  SourceInput,
  StreamedVolume,
  VolumeLoader,
} from '../../core/data/volume-loader.js';
export type { Crop, Mode, Orientation } from '../../core/volume/volume-settings.js';
export { decimatingLoader } from '../../core/volume/decimation.js';
export { applyWindow, decimateInPlane, mapSlices, reorient, sliceRange } from '../../core/volume/modifiers.js';
export type { SliceData, Volume, VolumeModifier, VolumeSlice } from '../../core/image/volume.js';
