import { html, nothing, type TemplateResult } from 'lit';
import { Axis3d, Box, FoldVertical } from 'lucide';
import { t } from '../../../core/base/text/translate.js';
import type { View } from '../../../core/viewport/view.js';
import { picker, type Choice, type RequestCommand } from './widgets.js';

const orientations = (): Choice[] => [
  ['axial', t('Axial')],
  ['coronal', t('Coronal')],
  ['sagittal', t('Sagittal')],
  ['acquisition', t('As acquired')],
];

const modes = (): Choice[] => [
  ['mpr', t('Plane')],
  ['mip', 'MIP'],
  ['minip', 'MinIP'],
  ['average', t('Average')],
  ['3d', t('3D')],
];

const slabs = (): Choice[] => [
  ...[5, 10, 20, 50, 100].map((mm): Choice => [String(mm), `${mm} mm`]),
  ['', t('Whole volume')],
];

export function volumeControls(view: View, request: RequestCommand): TemplateResult {
  const { orientation = view.is3d ? 'coronal' : 'axial', mode = 'mpr', slab = '' } = view.settings.current;
  const isSlab = mode !== 'mpr' && mode !== '3d';
  return html`${picker(t('Orientation'), Axis3d, orientations(), String(orientation), (value) => request('set', { orientation: value }))}
  ${picker(t('Mode'), Box, modes(), mode, (value) => request('set', { mode: value }))}
  ${isSlab ? picker(t('Slab thickness'), FoldVertical, slabs(), String(slab), (value) => request('set', { slab: value })) : nothing}`;
}
