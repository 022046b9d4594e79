// Writes a study index of the sample study, beside its plain list of files.
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expandRanges } from '../loaders/bytes/urls.js';
import { writeStudyJson } from '../loaders/sources/studies/write-study-json.js';

const folder = path.resolve(import.meta.dirname, '../stories/public/sample');

const paths = JSON.parse(readFileSync(path.join(folder, 'study.json'), 'utf8')).flatMap((range) => expandRanges(range));
const files = paths.map((file) => ({ path: file, bytes: readFileSync(path.join(folder, file)) }));
writeFileSync(path.join(folder, 'index.json'), await writeStudyJson(files));
