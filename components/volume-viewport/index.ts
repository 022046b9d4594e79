import { define } from '../shared/define.js';
import { VolumeViewport } from './volume-viewport.js';

define('volume-viewport', VolumeViewport);

export { VolumeViewport };
