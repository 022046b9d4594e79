import { define } from '../shared/define.js';
import { StudyBrowser } from './study-browser.js';

define('study-browser', StudyBrowser);

export { StudyBrowser };
