import { define } from '../shared/define.js';
import { ShareLink } from './share-link.js';

define('share-link', ShareLink);

export { ShareLink };
export type { LinkType, ShareOptions } from './share-link.js';
