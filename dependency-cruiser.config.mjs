// The layers of the source. `npm run lint` checks every import against them, type imports and dynamic imports included.

const LIT = ['lit', 'lit-html', 'lit-element', '@lit'];

/** For each top-level folder: the other folders that it may import, and the packages that it must do without. */
const TOP_FOLDERS = {
  core: { folders: [], banned: [...LIT, 'dcmjs', 'dicom-elements'] },
  loaders: { folders: ['core'], banned: [...LIT, 'dicom-elements'] },
  components: { folders: ['core', 'loaders'], banned: ['dicom-elements'] },
  server: { folders: [], banned: ['dicom-elements'] },
  stories: { folders: [], banned: [] },
};

/** The folders inside a top-level folder, lowest first. Each may import only from those before it. */
const LAYERS = {
  core: [
    'base',
    'geometry',
    'image',
    'data',
    'series',
    'volume',
    'labelmap',
    'rendering',
    'engine',
    'viewport',
    'editing',
    'study',
    'slides',
  ],
  loaders: ['bytes', 'codecs', 'dicom', 'formats', 'servers', 'sources', 'assembly'],
};

const anyOf = (names) => `(${names.join('|')})`;

/** A package's path is its name where it is not resolved, as ours is before a build. */
const packagesNamed = (names) => `(^|node_modules/)${anyOf(names)}(/|$)`;

const topFolderRules = Object.entries(TOP_FOLDERS).flatMap(([folder, { folders, banned }]) => {
  const from = { path: `^${folder}/` };
  const to = { dependencyTypes: ['local'], pathNot: `^${anyOf([folder, ...folders])}/` };
  const rules = [{ name: `${folder}-folders`, from, to }];
  if (banned.length > 0) rules.push({ name: `${folder}-packages`, from, to: { path: packagesNamed(banned) } });
  return rules;
});

const layerRules = Object.entries(LAYERS).flatMap(([folder, layers]) => {
  const order = layers.map((layer, index) => ({
    name: `${folder}-layer-order`,
    from: { path: `^${folder}/${layer}/` },
    to: { path: `^${folder}/`, pathNot: `^${folder}/${anyOf(layers.slice(0, index + 1))}/` },
  }));
  // Every file but the entry must be in a layer. A rule on modules must give a count of dependents, and 100 is the most.
  const pathNot = `^${folder}/(${anyOf(layers)}/|index\\.ts$)`;
  const module = { path: `^${folder}/`, pathNot, numberOfDependentsLessThan: 100 };
  return [...order, { name: `${folder}-unknown-layer`, from: {}, module }];
});

/** A relative import that cannot be followed would escape the other rules. */
const unresolvedRule = { name: 'unresolved', from: {}, to: { couldNotResolve: true, path: '^\\.' } };

export default {
  forbidden: [...topFolderRules, ...layerRules, unresolvedRule].map((rule) => ({ ...rule, severity: 'error' })),
  options: { tsPreCompilationDeps: true, doNotFollow: { path: 'node_modules' } },
};
