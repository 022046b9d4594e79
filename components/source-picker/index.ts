import { define } from '../shared/define.js';
import { SourcePicker } from './source-picker.js';

define('source-picker', SourcePicker);

export { SourcePicker };
export type { SourceItem, SourceTree } from '../../loaders/servers/pickers/source-tree.js';
