export {
  loadSegmentation,
  type LoadedSegment,
  type LoadedSegmentation,
  type SegmentationOptions,
} from './load-segmentation.js';
export { loadSeries, type LoadedImage, type LoadedSeries, type LoadOptions } from './load-series.js';
export { httpOutput, type HttpOutput, type HttpOutputOptions } from './logging/http-output.js';
export type { SourceInput } from '../core/data/volume-loader.js';
export { googleHealthcare, type GoogleHealthcareOptions } from './pickers/google-healthcare.js';
export { serverList, type ListedServer } from './pickers/server-list.js';
export type { SourceItem, SourceTree } from './pickers/source-tree.js';
