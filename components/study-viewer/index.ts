import { define } from '../shared/define.js';
import { StudyViewer } from './study-viewer.js';

define('study-viewer', StudyViewer);

export { StudyViewer };
