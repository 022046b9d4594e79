/** Attributes of the viewport that a link may set. Anyone who can post a link can use them, so none sends credentials. */
const VIEWPORT_ATTRIBUTES = [
  ...['src', 'series', 'slice', 'alt', 'poster', 'loading', 'preload', 'controls', 'info', 'tool', 'sync', 'scope'],
  ...['preset', 'window-center', 'window-width', 'invert', 'colormap', 'interpolation', 'hide-overlays'],
  ...['zoom', 'rotation', 'flip-horizontal', 'flip-vertical', 'image-area', 'image-point', 'canvas-point'],
  ...['playing', 'frame-rate', 'reference-lines', 'orientation', 'mode', 'slab'],
];

export const OPTIONS = [...VIEWPORT_ATTRIBUTES, 'width', 'height', 'draw', 'measure', 'annotations', 'segmentation'];

export const isViewportAttribute = (name: string): boolean => VIEWPORT_ATTRIBUTES.includes(name);

export type Options = Record<string, string>;

const TITLE_PREFIX = /^\s*dicom\s*(:|$)/i;

/** `name`, `name=value` or `name='two words'`, in whichever quotes an editor has made of them. */
const TITLE_OPTION = /([\w-]+)(?:\s*=\s*(?:["“”]([^"“”]*)["“”]|['‘’]([^'‘’]*)['‘’]|(\S*?)[,;]?(?=\s|$)))?/g;

function fromClass(name: string): [string, string] {
  if (name.startsWith('no-')) return [name.slice(3), 'false'];
  const option = OPTIONS.find((each) => name.startsWith(`${each}-`));
  return option ? [option, name.slice(option.length + 1)] : [name, ''];
}

/** What a link says, weakest first: its classes, its title, its data attributes. */
function statedOptions({ classList, title, attributes }: HTMLAnchorElement): [string, string][] {
  const titled = TITLE_PREFIX.test(title) ? [...title.replace(TITLE_PREFIX, '').matchAll(TITLE_OPTION)] : [];
  return [
    ...[...classList].filter((name) => name.startsWith('dicom-')).map((name) => fromClass(name.slice(6))),
    ...titled.map(([, name, ...values]): [string, string] => {
      const value = values.find((each) => each !== undefined);
      return value === undefined ? fromClass(name.toLowerCase()) : [name.toLowerCase(), value];
    }),
    ...[...attributes]
      .filter(({ name }) => name.startsWith('data-dicom-'))
      .map(({ name, value }): [string, string] => [name.slice(11), value]),
  ];
}

function isWanted(link: HTMLAnchorElement): boolean {
  if (!/^https?:$/.test(link.protocol) || link.isContentEditable) return false;
  if (link.closest('.dicom-off, [data-dicom=off]') || /^\s*dicom\s*:\s*off\s*$/i.test(link.title)) return false;
  if (link.matches('.dicom, [data-dicom]') || TITLE_PREFIX.test(link.title)) return true;
  // A "Download" button usually stands beside another link to the same file.
  if (link.hasAttribute('download')) return false;
  return /\.(dcm|dicom)$/i.test(link.pathname) || link.type.toLowerCase() === 'application/dicom';
}

/** The options of a link's viewport, or undefined if it is not to have one. `onUnknown` hears of misspelt names. */
export function optionsOf(link: HTMLAnchorElement, onUnknown: (name: string) => void): Options | undefined {
  if (!isWanted(link)) return undefined;
  const image = link.querySelector('img');
  const alt = link.textContent.trim() || (image?.alt ?? '');
  const options: Options = { src: link.href, alt, loading: 'lazy', preload: 'nearby', controls: '' };
  for (const [name, value] of statedOptions(link)) {
    if (!OPTIONS.includes(name)) onUnknown(name);
    else if (value.trim().toLowerCase() === 'false') delete options[name];
    else options[name] = value;
  }
  return options;
}
