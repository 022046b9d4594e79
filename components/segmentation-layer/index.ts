import { define } from '../shared/define.js';
import { SegmentationLayer } from './segmentation-layer.js';

define('segmentation-layer', SegmentationLayer);

export { SegmentationLayer };
