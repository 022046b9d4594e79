import { DicomError } from '../../core/base/problem.js';
import { numberOption, type CommandOptions } from '../../core/engine/commands.js';
import type { CommandDefinition, Customizations } from '../../core/study/extension.js';
import { LAYOUT_NAMES, parseLayout } from '../../core/study/layout.js';
import type { Extension, ExtensionTarget } from '../shared/extensions/register.js';
import type { ViewerBody } from './viewer-body.js';

function refuse(message: string): never {
  throw new DicomError('invalid-command', message);
}

const COMMANDS: Record<string, (body: ViewerBody, options: CommandOptions) => unknown> = {
  'set-layout'({ host }, { layout }) {
    host.layout = parseLayout(layout)?.name ?? refuse(`The "layout" must be ${LAYOUT_NAMES}.`);
  },
  'toggle-panel'(body, { panel }) {
    // A panel that is omitted still has its hotkey.
    if (!body.offers(String(panel))) return;
    const { id } =
      body.panels.all.find((each) => each.id === panel) ?? refuse(`There is no panel named "${String(panel)}".`);
    body.host.panel = body.panels.open?.id === id ? '' : id;
  },
  'open-series'({ model }, { id }) {
    model.open(model.store.find(id) ?? refuse('There is no display set with this "id".'));
  },
  'step-series'({ model }, options) {
    model.step(Math.round(numberOption(options, 'by', 1)));
  },
  'toggle-fusion'({ model }, { id }) {
    const { grid } = model;
    const set = model.fusibleOn(grid.active).find((each) => each.id === (id ?? each.id));
    grid.toggleFusion(set ?? refuse('There is no PET or dose to fuse over these images.'), grid.active);
  },
  'toggle-series': (body) => body.chrome.toggleSeries(),
  'toggle-sync': (body) => body.model.toggleLinked(),
  'toggle-fullscreen': ({ host }) =>
    host.matches(':fullscreen') ? host.ownerDocument.exitFullscreen() : host.requestFullscreen(),
  'show-help': (body) => body.chrome.help.open(),
  'open-files': (body, { folder }) => body.drop.pick(Boolean(folder)),
};

const CUSTOMIZATIONS: Customizations = {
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
};

/** The commands of one viewer and their hotkeys, as an extension. */
export function viewerCommands(body: ViewerBody): Extension {
  const commands = Object.entries(COMMANDS).map(([name, run]): CommandDefinition<ExtensionTarget> => ({
    name,
    context: 'viewer',
    run: (_, options) => run(body, options),
  }));
  return { id: 'viewer', commands, customizations: CUSTOMIZATIONS };
}
