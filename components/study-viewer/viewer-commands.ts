import { DicomError } from '../../core/base/problem.js';
import { numberOption, type CommandOptions } from '../../core/engine/commands.js';
import type { CommandDefinition } from '../../core/study/extension.js';
import type { Extension, ExtensionTarget } from '../shared/extensions/register.js';
import type { StudyViewer } from './study-viewer.js';
import type { ViewerBody } from './viewer-body.js';
import { canFuse, parseLayout } from './viewport-grid.js';

export const bodies = new WeakMap<StudyViewer, ViewerBody>();

function refuse(message: string): never {
  throw new DicomError('invalid-command', message);
}

const COMMANDS: Record<string, (body: ViewerBody, options: CommandOptions) => unknown> = {
  'set-layout'({ host }, { layout }) {
    host.layout = parseLayout(layout) ?? refuse('The "layout" must be 1, 1x2, 2x2 or mpr.');
  },
  'toggle-panel'(body, { panel }) {
    // Its key is still there.
    if (!body.offers(String(panel))) return;
    const { id } =
      body.panels.all.find((each) => each.id === panel) ?? refuse(`There is no panel named "${String(panel)}".`);
    body.host.panel = body.panels.open?.id === id ? '' : id;
  },
  'open-series'(body, { id }) {
    body.open(body.shelf.sets.find((set) => set.id === id) ?? refuse('There is no display set with this "id".'));
  },
  'step-series'(body, options) {
    const { set, plane } = body.grid.active;
    const sets = body.shelf.sets.filter(({ viewport }) => (plane ? viewport === 'image' : viewport));
    const next = sets[sets.indexOf(set!) + Math.round(numberOption(options, 'by', 1))] as typeof set;
    if (next) body.open(next);
  },
  'toggle-fusion'({ grid, shelf, host }, { id }) {
    const set = shelf.sets.find((each) => canFuse(each, grid.active.set) && each.id === (id ?? each.id));
    grid.toggleFusion(set ?? refuse('There is no PET or dose to fuse over these images.'), grid.active);
    host.requestUpdate();
  },
  'toggle-series': (body) => body.chrome.toggleSeries(),
  'toggle-sync': (body) => body.toggleSync(),
  'toggle-fullscreen': ({ host }) =>
    host.matches(':fullscreen') ? host.ownerDocument.exitFullscreen() : host.requestFullscreen(),
  'show-help': (body) => body.chrome.help.open(),
  'open-files': (body, { folder }) => body.drop.pick(Boolean(folder)),
};

export const viewerCommands: Extension = {
  id: 'viewer',
  commands: Object.entries(COMMANDS).map(([name, run]): CommandDefinition<ExtensionTarget> => ({
    name,
    context: 'viewer',
    run: ({ viewer }, options) => run(bodies.get(viewer!)!, options),
  })),
  customizations: {
    hotkeys: {
      1: { command: 'set-layout', options: { layout: '1' } },
      2: { command: 'set-layout', options: { layout: '1x2' } },
      4: { command: 'set-layout', options: { layout: '2x2' } },
      3: { command: 'set-layout', options: { layout: 'mpr' } },
      'shift+PageUp': { command: 'step-series', options: { by: -1 } },
      'shift+PageDown': { command: 'step-series', options: { by: 1 } },
      7: { command: 'toggle-panel', options: { panel: 'measurements' } },
      8: { command: 'toggle-panel', options: { panel: 'segments' } },
      9: { command: 'toggle-panel', options: { panel: 'tags' } },
      f: 'toggle-fullscreen',
      '?': 'show-help',
    },
  },
};
