import { define } from '../shared/define.js';
import { ViewportToolbar } from './viewport-toolbar.js';

define('viewport-toolbar', ViewportToolbar);

export { ViewportToolbar };
