import { DicomError } from '../../core/base/problem.js';
import type { ImageFile, Source, SourceList } from '../../core/data/source.js';
import { readContent, type Content } from '../formats/content.js';
import { indexedSources } from './indexed-sources.js';
import { CLUTTER, toSources, type SourceOptions } from './sources.js';

/** Gives the files that some content holds or names. `location` is the URL that the content came from, if any. */
export function filesIn(
  content: Content,
  parent: Source,
  options: SourceOptions,
  location?: string,
): ImageFile | SourceList {
  if ('images' in content) return content;
  if ('archived' in content) {
    const files = content.archived.filter(({ path }) => !CLUTTER.test(path));
    const toSource = (file: (typeof files)[0], index: number): Source => {
      const source: Source = {
        id: `${parent.id}\n${index}`,
        name: `${parent.name}/${file.path}`,
        bytes: (signal, onProgress) => file.read(signal, onProgress),
        read: async ({ signal, onProgress }) =>
          filesIn(await readContent(await file.read(signal, onProgress), options.engine), source, options),
      };
      return source;
    };
    return { sources: () => files.map(toSource) };
  }

  const { urls, directory, indexed } = content;
  return {
    isIndex: directory || !location,
    sources() {
      // A file from the reader's disk or from an archive does not get to make the page send requests.
      if (!location) {
        const what = directory ? 'A DICOMDIR' : 'This JSON file';
        throw new DicomError('no-image', `${what} only lists images. Open the whole folder, or give its URL as src.`);
      }
      const beside = { ...options, base: /^(blob|data):/.test(location) ? options.base : location };
      return indexed ? indexedSources(indexed, parent, beside) : toSources(urls, beside);
    },
  };
}
