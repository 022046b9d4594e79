import { language, t } from '../../core/base/text/translate.js';

const USUAL = [3600, 86_400, 604_800, 2_592_000];

const UNITS: [unit: string, seconds: number][] = [
  ['day', 86_400],
  ['hour', 3600],
  ['minute', 60],
];

function inWords(seconds: number): string {
  const [unit, length] = UNITS.find(([, each]) => seconds % each === 0) ?? ['second', 1];
  return new Intl.NumberFormat(language.tag, { style: 'unit', unit, unitDisplay: 'long' }).format(seconds / length);
}

/** The usual times and the page's own, in seconds, each with its label. */
export const expiryChoices = (own: number): [seconds: number, label: string][] =>
  [...new Set([...USUAL, own])]
    .sort((a, b) => a - b)
    .map((seconds) => [seconds, t('Anyone who has it, for {time}', { time: inWords(seconds) })]);
