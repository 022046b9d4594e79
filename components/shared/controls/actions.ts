import { html, nothing } from 'lit';
import {
  ChevronsUpDown,
  Contrast,
  Crop,
  Crosshair,
  Download,
  Eclipse,
  Ellipsis,
  Layers,
  Move,
  Palette,
  Pipette,
  RefreshCcw,
  Rotate3d,
  RotateCwSquare,
  ScanEye,
  ScanSearch,
  SlidersHorizontal,
  TrianglesCenterlineDashedHorizontal,
  TrianglesCenterlineDashedVertical,
  ZoomIn,
  type IconNode,
} from 'lucide';
import { t } from '../../../core/base/text/translate.js';
import { COLORMAPS } from '../../../core/image/colormaps.js';
import type { View } from '../../../core/viewport/view.js';
import { extensionButton, glyphOf } from '../extensions/extension-button.js';
import { volumeControls } from './volume-controls.js';
import { button, commandButton, picker, toolPicker, type Choice, type RequestCommand } from './widgets.js';

/** Whether the button or menu with this id is to be shown. */
export type Wanted = (id: string) => boolean;

const toolsOf = ({
  is3d,
  volumetric,
  group,
  sliceCount,
}: View): [tool: string, label: string, glyph: IconNode, suits: boolean][] => [
  ['orbit', t('Orbit tool'), Rotate3d, is3d],
  ['crop', t('Crop tool'), Crop, is3d],
  ['crosshairs', t('Crosshairs tool'), Crosshair, volumetric && !is3d && Boolean(group?.name)],
  ['window', t('Window tool'), Contrast, true],
  ['window-region', t('Window from a region'), ScanEye, !is3d],
  ['pan', t('Pan tool'), Move, true],
  ['zoom', t('Zoom tool'), ZoomIn, true],
  ['magnify', t('Magnifier'), ScanSearch, !is3d],
  ['scroll', t('Scroll tool'), ChevronsUpDown, sliceCount > 1],
  ['probe', t('Probe tool'), Pipette, !is3d],
];

/** These fold into a menu where there is little room. */
const transformsOf = ({
  settings: { current },
}: View): [command: string, label: string, glyph: IconNode, pressed?: boolean][] => [
  ['rotate', t('Rotate clockwise'), RotateCwSquare],
  ['flip-horizontal', t('Flip horizontally'), TrianglesCenterlineDashedVertical, Boolean(current.flipHorizontal)],
  ['flip-vertical', t('Flip vertically'), TrianglesCenterlineDashedHorizontal, Boolean(current.flipVertical)],
  ['invert', t('Invert'), Eclipse, Boolean(current.invert)],
  ['save-png', t('Save as PNG'), Download],
];

function renderTools(view: View, request: RequestCommand, wanted: Wanted): unknown {
  const own = toolsOf(view).flatMap(([name, label, icon, suits]) =>
    suits || name === view.tool ? { name, label, icon } : [],
  );
  const added = view.is3d ? [] : view.layers.parts('controls').flatMap((part) => part.tools?.() ?? []);
  // An extension's tool takes the place of ours of the same name.
  const byName = new Map([...own, ...added].map((tool) => [tool.name, tool]));
  const suitable = [...byName.values()].filter(({ name }) => wanted(name));
  if (suitable.length === 0) return nothing;
  const choose = (tool: string): void => request('set', { tool });
  const glyph = glyphOf(byName.get(view.tool)?.icon ?? Move);
  const buttons = suitable.map((tool) =>
    extensionButton(tool, { pressed: tool.name === view.tool, disabled: !view.image, press: () => choose(tool.name) }),
  );
  const choices = suitable.map(({ name, label }): Choice => [name, label]);
  return html`<span class="tools">${buttons}</span>
    <span class="tool-menu">${picker(t('Tool'), glyph, choices, view.tool, choose)}</span>`;
}

function renderPickers(view: View, request: RequestCommand, wanted: Wanted): unknown {
  const { image, load } = view;
  const menu = (
    name: string,
    label: string,
    glyph: IconNode,
    choices: Choice[],
    chosen: string | undefined,
  ): unknown =>
    wanted(name) ? picker(label, glyph, choices, chosen, (value) => request('set', { [name]: value })) : nothing;
  const presets = (view.scene?.presets ?? []).map(({ name, label }): Choice => [name, t(label)]);
  const colormaps = (image?.metadata.kind === 'grey' ? COLORMAPS : []).map((name): Choice => [
    name,
    name[0].toUpperCase() + name.slice(1),
  ]);
  const series = (load?.seriesList ?? []).map(({ uid, modality, description, sliceCount }): Choice => [
    uid,
    `${modality} ${description} (${sliceCount})`.trim(),
  ]);
  return html`${series.length > 1 ? menu('series', t('Series'), Layers, series, load!.seriesUid) : nothing}
  ${menu('preset', t('Window preset'), SlidersHorizontal, presets, view.preset)}
  ${menu('colormap', t('Colour map'), Palette, colormaps, view.settings.current.colormap ?? 'gray')}`;
}

/** The tools and buttons that the view's layers add. */
function renderLayerControls(view: View, request: RequestCommand): unknown {
  const parts = view.layers.parts('controls');
  const groups = parts.flatMap((part) => part.toolGroups?.() ?? []);
  // The order of the layers depends on whose code came first. That of the registry does not.
  const { names } = view.registries.tools;
  groups.sort((a, b) => names.indexOf(a.tools[0]?.name) - names.indexOf(b.tools[0]?.name));
  return [
    groups.map((group) => toolPicker(group, view, request)),
    parts.flatMap((part) => part.buttons?.() ?? []).map((each) => commandButton(each, request)),
  ];
}

/** The buttons and menus for a view. They only request commands, and show the state that results. */
export function renderActions(view: View, request: RequestCommand, wanted: Wanted = () => true): unknown {
  const disabled = !view.image;
  const transforms = transformsOf(view).filter(([command]) => wanted(command));
  const folded = disabled ? [] : transforms.map(([command, label]): Choice => [command, label]);
  return html`${renderTools(view, request, wanted)} ${wanted('edit') ? renderLayerControls(view, request) : nothing}
    <hr />
    ${view.volumetric && wanted('volume') ? volumeControls(view, request) : nothing}
    ${renderPickers(view, request, wanted)}
    <hr />
    ${transforms.map(([command, label, glyph, pressed]) => button({ label, glyph, pressed, disabled, wide: true, press: () => request(command) }))}
    ${transforms.length > 0 ? html`<span class="narrow">${picker(t('More'), Ellipsis, folded, undefined, request)}</span>` : nothing}
    ${wanted('reset') ? button({ label: t('Reset view'), glyph: RefreshCcw, disabled, press: () => request('reset') }) : nothing}`;
}
