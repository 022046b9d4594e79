import { Lazy } from '../../base/lazy.js';
import type { Warning } from '../../base/problem.js';
import { t } from '../../base/text/translate.js';
import { toWords } from '../../base/text/typed-values.js';
import { element } from '../dom/elements.js';
import { showsOthers } from '../sync-group.js';
import type { Presentation, View } from '../view.js';
import type { FrameContent } from './frame.js';

const SPOKEN = new Lazy('screen readers', () => import('./spoken-status.js'));

/** The layers of the frame's own, which are fetched when they are first switched on. In the order that they lie in. */
export function frameLayersOf(view: View, tools: (string | null)[]): string[] {
  const { info, controls, corners } = view.presentation;
  const wanted = {
    'reference-lines': showsOthers(view) || tools.includes('crosshairs'),
    'orientation-marker': view.is3d && (info || controls),
    info: info || corners || view.probePinned || view.tool === 'probe',
    controls,
  };
  return Object.entries(wanted).flatMap(([name, isWanted]) => (isWanted ? name : []));
}

/** Controls and corner text already show that there are time points, and the controls that there are other series. */
function isWorthSaying({ code, badge, misleading }: Warning, { controls, info, quiet }: Presentation): boolean {
  if (badge || misleading) return true;
  if (toWords(quiet ?? '').includes(code)) return false;
  return code === 'several-series' ? info && !controls : code !== 'time-points' && (info || controls);
}

function errorTitle({ volumetric, slice, sliceCount }: View): string {
  if (volumetric) return t('This volume cannot be shown');
  if (sliceCount > 1) return t('Image {number} of {count} cannot be shown', { number: slice + 1, count: sliceCount });
  return t('This image cannot be shown');
}

/** The frame asks for this only while it has the focus, so the code is fetched with the first focus. */
function spokenStatus(view: View): string {
  if (!SPOKEN.value) view.code.request(SPOKEN, () => SPOKEN.load());
  return SPOKEN.value?.spokenStatus(view) ?? '';
}

/** What the frame of a stack or a volume shows. `frameLayers` are the names that `frameLayersOf` gave. */
export function contentOf(view: View, frameLayers: string[]): FrameContent {
  const { error, plane, tool, layers, presentation } = view;
  const { alt, poster, loading, controls } = presentation;
  const own = frameLayers.map((name) => layers.get(name)?.overlay);
  const all = layers.parts('overlay');
  const others = all.filter((overlay) => !own.includes(overlay));
  const cursor = plane && (layers.ask('input', (input) => input.cursor) ?? view.tools.get(tool)?.cursor);
  return {
    label: alt || t('Medical image'),
    description: t('Arrow keys scroll, plus and minus zoom, W, A, S and D change the window, and 0 resets.'),
    poster: poster && !plane && !error ? { url: poster, loading } : undefined,
    cursor: cursor ?? 'default',
    takesTouch: tool !== 'none',
    error: error && { problem: error, title: errorTitle(view) },
    warnings: view.notices.filter((warning) => isWorthSaying(warning, presentation)),
    waiting: view.waiting,
    progress: view.progress,
    overlays: [own, others].map((overlays) => overlays.map((overlay) => overlay?.render?.())),
    // Room is kept for controls whose code is on its way.
    footer: [
      controls && !layers.get('controls') && element('div', { class: 'reserved' }),
      all.map((overlay) => overlay.renderFooter?.()),
    ],
    styles: all.flatMap(({ styles }) => styles),
    status: () => spokenStatus(view),
  };
}
