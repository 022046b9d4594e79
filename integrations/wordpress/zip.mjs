// Zips the plugin with the browser's part of dist/, to the file named or to dicom-elements-wordpress.zip.
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { zipSync } from 'fflate';

const root = path.resolve(import.meta.dirname, '../..');
const { version } = JSON.parse(readFileSync(path.join(root, 'package.json'), 'utf8'));

/** A folder's files, by their paths with forward slashes. */
function read(folder, wanted = () => true) {
  const names = readdirSync(folder, { recursive: true }).map((name) => name.split(path.sep).join('/'));
  const files = names.filter((name) => wanted(name) && statSync(path.join(folder, name)).isFile());
  return Object.fromEntries(files.map((name) => [name, readFileSync(path.join(folder, name))]));
}

const plugin = read(path.join(import.meta.dirname, 'dicom-elements'));
plugin['dicom-elements.php'] = Buffer.from(String(plugin['dicom-elements.php']).replace('0.0.0', version));
plugin.LICENSE = readFileSync(path.join(root, 'LICENSE'));
// Without the source maps, since many hosts limit an upload to 2 MB.
plugin.dist = read(path.join(root, 'dist'), (name) => !/^(esm|server|types)\/|\.map$/.test(name));

const output = path.resolve(process.argv[2] ?? 'dicom-elements-wordpress.zip');
writeFileSync(output, zipSync({ 'dicom-elements': plugin }));
console.log(`Wrote ${output}`);
