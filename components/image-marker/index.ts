import { define } from '../shared/define.js';
import { ImageMarker } from './image-marker.js';

define('image-marker', ImageMarker);

export { ImageMarker };
