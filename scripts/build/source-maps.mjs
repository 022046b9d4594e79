import path from 'node:path';

const root = path.resolve(import.meta.dirname, '../..');

/** What a source is called in a map that lies in `folder`: the way from there to its place in the repository. */
export function sourceName(file, folder = path.join(root, 'dist/chunks')) {
  // A linked node_modules lies outside the repository.
  const inRepository = path.relative(root, file).replace(/^.*?node_modules/, 'node_modules');
  return path.join(path.relative(folder, root), inRepository).replaceAll('\\', '/');
}

/** Rollup's output options for maps that hold their sources. */
export const withSourceMaps = {
  sourcemap: true,
  sourcemapPathTransform: (source, map) => sourceName(path.resolve(path.dirname(map), source), path.dirname(map)),
};

/** A Rollup plugin that leaves libraries out of the maps. They would make the package several times as large. */
export const unmappedLibraries = () => ({
  name: 'unmapped-libraries',
  transform: (code, id) => (id.includes('node_modules') ? { code, map: { mappings: '' } } : null),
});

/** What a Rollup hook returns for the edits made to a MagicString. */
export const edited = (text) =>
  text.hasChanged() ? { code: text.toString(), map: text.generateMap({ hires: 'boundary' }) } : null;
