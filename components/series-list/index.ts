import { define } from '../shared/define.js';
import { SeriesList } from './series-list.js';

define('series-list', SeriesList);

export { SeriesList };
