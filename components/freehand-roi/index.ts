import { define } from '../shared/define.js';
import { FreehandRoi } from './freehand-roi.js';

define('freehand-roi', FreehandRoi);

export { FreehandRoi };
