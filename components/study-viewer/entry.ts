// The viewer is made of the other elements, so its own entry defines them too.
import '../dicom-report/index.js';
import '../dicom-tags/index.js';
import '../dicom-viewport/index.js';
import '../freehand-roi/index.js';
import '../image-layer/index.js';
import '../image-marker/index.js';
import '../measure-tool/index.js';
import '../measurement-table/index.js';
import '../segment-list/index.js';
import '../segmentation-layer/index.js';
import '../series-list/index.js';
import '../share-link/index.js';
import '../slide-viewport/index.js';
import '../viewport-text/index.js';
import '../viewport-toolbar/index.js';
import '../volume-viewport/index.js';

export { registerExtension } from '../shared/extensions/register.js';
export { registerTranslation } from '../shared/register-translation.js';
export * from './index.js';
