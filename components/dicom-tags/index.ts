import { define } from '../shared/define.js';
import { DicomTags } from './dicom-tags.js';

define('dicom-tags', DicomTags);

export { DicomTags };
