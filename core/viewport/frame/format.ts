import { t } from '../../base/text/translate.js';
import type { Probe } from '../../series/probe.js';
import type { View } from '../view.js';

/** Whole numbers in full, and others to about four figures. */
export function formatNumber(value: number): string {
  return String(Math.abs(value) >= 1000 ? Math.round(value) : Number(value.toPrecision(4)));
}

export function formatProbe({ value, unit, rgb }: Probe): string {
  return rgb ? `RGB ${rgb.join(' ')}` : `${formatNumber(value)} ${unit}`.trim();
}

export function describeWindow({ appearance, image }: View): string {
  if (!appearance || !image) return '';
  const { center, width, shape } = appearance.voi;
  if (typeof shape === 'object') return t('VOI table');
  return `W ${formatNumber(width)} L ${formatNumber(center)} ${image.scale.unit}`.trim();
}
