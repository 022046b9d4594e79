// Lets Node run the source: `node --import ./test/support/source.js FILE`. `dicom-elements/core` and the other entries
// are then the source too, by the paths in tsconfig.json.
import 'tsx';
import { register } from 'node:module';

register('./codec-hooks.js', import.meta.url);
