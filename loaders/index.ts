export {
  loadSegmentation,
  type LoadedSegment,
  type LoadedSegmentation,
  type SegmentationOptions,
} from './sources/load-segmentation.js';
export { loadSeries, type LoadedImage, type LoadedSeries, type LoadOptions } from './sources/load-series.js';
export { httpOutput, type HttpOutput, type HttpOutputOptions } from './servers/log-output.js';
export type { SourceInput } from '../core/data/volume-loader.js';
export { googleHealthcare, type GoogleHealthcareOptions } from './servers/pickers/google-healthcare.js';
export { serverList, type ListedServer } from './servers/pickers/server-list.js';
export type { SourceItem, SourceTree } from './servers/pickers/source-tree.js';
