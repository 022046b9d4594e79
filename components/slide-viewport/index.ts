import { define } from '../shared/define.js';
import { SlideViewport } from './slide-viewport.js';

define('slide-viewport', SlideViewport);

export { SlideViewport };
