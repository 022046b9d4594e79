import { define } from '../shared/define.js';
import { ImageLayer } from './image-layer.js';

define('image-layer', ImageLayer);

export { ImageLayer };
