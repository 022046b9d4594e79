import { define } from '../shared/define.js';
import { MeasureTool } from './measure-tool.js';

define('measure-tool', MeasureTool);

export { MeasureTool };
