import { define } from '../shared/define.js';
import { DicomReport } from './dicom-report.js';

define('dicom-report', DicomReport);

export { DicomReport };
