import { watchForLinks } from '../share-link/arrival.js';
import { define } from '../shared/define.js';
import { VolumeViewport } from './volume-viewport.js';

watchForLinks();
define('volume-viewport', VolumeViewport);

export { VolumeViewport };
