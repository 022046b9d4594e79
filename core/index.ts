export type { Annotation } from './editing/annotations/annotation.js';
export type { AnnotationInput } from './editing/annotations/checked-input.js';
export type { AnnotationType, ReportedValue, Stats } from './editing/annotations/shape.js';
export type { Code } from './image/codes.js';
export { Engine, getEngine } from './engine/engine.js';
export type { EngineOptions } from './data/data-store.js';
export type { DisplaySet, ExtensionContext, Instance, StudySeries } from './study/extension.js';
export type { Vec2, Vec3 } from './geometry/vector.js';
export type { PixelArray } from './image/frame.js';
export type { ImageInfo } from './image/image-info.js';
export type { FileWindow, ImageProperties } from './image/image-metadata.js';
export type { SegmentLooks } from './editing/segmentation/segment-edits.js';
export type { SegmentInfo, SegmentStatistics } from './editing/segmentation/segment-measures.js';
export { configureLogging, type LoggingConfig } from './base/logging/configure.js';
export { getLogger, setLogLevel, type Logger, type LogLevel } from './base/logging/logger.js';
export { consoleOutput, memoryOutput } from './base/logging/outputs.js';
export type { LogFilter, LogOutput, MemoryOutput, OutputOptions } from './base/logging/outputs.js';
export type { LogRecord } from './base/logging/record.js';
export type { Colormap } from './image/colormaps.js';
export type { Preset } from './image/presets.js';
export { DicomError, type Problem, type ProblemCode } from './base/problem.js';
export { RunLengthMap, type FloodFillOptions, type Run, type VoxelBounds } from './labelmap/run-length-map.js';
export type { SeriesSummary } from './series/arrange.js';
export type { PixelProbe, Probe } from './series/probe.js';
export type { SlideState } from './slides/slide-camera.js';
export type {
  ImageLoader,
  ImageLoaderContext,
  ImageLoaderResult,
  MetadataProvider,
  MetadataQuery,
  RawImage,
} from './data/image-loader.js';
export type { Hotkey, Hotkeys } from './viewport/input/hotkeys.js';
export type { Bindings } from './viewport/input/bindings.js';
export type { ViewState } from './viewport/view-state.js';
export type { DescribedUrl, RawVolume, SourceInput, StreamedVolume, VolumeLoader } from './data/volume-loader.js';
export type { Crop, Mode, Orientation } from './volume/volume-settings.js';
export { decimatingLoader } from './volume/decimation.js';
export { applyWindow, decimateInPlane, mapSlices, reorient, sliceRange } from './volume/modifiers.js';
export type { SliceData, Volume, VolumeModifier, VolumeSlice } from './volume/volume.js';
