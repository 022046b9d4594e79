import { define } from '../shared/define.js';
import { ViewportText } from './viewport-text.js';

define('viewport-text', ViewportText);

export { ViewportText };
