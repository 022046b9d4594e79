import { define } from '../shared/define.js';
import { MeasurementTable } from './measurement-table.js';

define('measurement-table', MeasurementTable);

export { MeasurementTable };
