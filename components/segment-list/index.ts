import { define } from '../shared/define.js';
import { SegmentList } from './segment-list.js';

define('segment-list', SegmentList);

export { SegmentList };
