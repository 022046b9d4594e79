import { toNumber, toWord, toWords } from '../../base/text/typed-values.js';
import type { Access } from './editor.js';
import type { FreehandOptions } from './freehand.js';
import type { AnnotationType } from './shape.js';

const DEFAULT_KNOTS = 40;
const ACCESS: Access[] = ['editable', 'visible', 'hidden'];

/** The properties of `<measure-tool>` and `<freehand-roi>`, as a page gave them. */
export interface GivenOptions {
  unbound?: string;
  type?: string;
  smoothDraw?: boolean;
  smoothEdit?: boolean;
  drawKnotRatio?: number | string;
  editKnotRatio?: number | string;
  alwaysClose?: boolean;
}

/** The same, checked. */
export interface AnnotationOptions {
  tools: string[];
  /** The types of annotation that are its own. */
  types: AnnotationType[];
  unbound: Access;
  freehand: FreehandOptions;
  /** A sentence for each property that is ignored. */
  complaints: string[];
}

export const toolOf = (type: AnnotationType): string => (type === 'freehand' ? 'freehand-roi' : type);

/** The tools that draw freehand contours. */
export const CONTOUR_TOOLS = ['freehand-roi', 'livewire'];

const typesOf = (tools: string[]): AnnotationType[] =>
  tools.flatMap((tool) =>
    tool === 'calibrate' ? [] : CONTOUR_TOOLS.includes(tool) ? 'freehand' : (tool as AnnotationType),
  );

/** `available` are the tools that `type` chooses among. */
export function parseOptions(given: GivenOptions, available: readonly string[]): AnnotationOptions {
  const complaints: string[] = [];
  const ignore = (name: string, value: unknown, expected: string): void => {
    complaints.push(`${name}="${String(value)}" is ignored: it must be ${expected}.`);
  };

  const word = toWord(String(given.unbound ?? '')) || 'editable';
  const unbound = ACCESS.find((access) => access === word) ?? 'editable';
  if (unbound !== word) ignore('unbound', given.unbound, 'editable, visible or hidden');

  const knots = (name: string, ratio: number | string | undefined, wanted: boolean | undefined): number | undefined => {
    const percent = toNumber(String(ratio ?? DEFAULT_KNOTS).replace('%', ''));
    const valid = percent >= 1 && percent <= 100;
    if (!valid) ignore(name, ratio, 'a percentage from 1 to 100');
    return wanted ? (valid ? percent : DEFAULT_KNOTS) / 100 : undefined;
  };
  const freehand = {
    drawKnots: knots('draw-knot-ratio', given.drawKnotRatio, given.smoothDraw),
    editKnots: knots('edit-knot-ratio', given.editKnotRatio, given.smoothEdit),
    alwaysClose: given.alwaysClose,
  };

  const named = toWords(String(given.type ?? ''));
  const allKnown = named.every((tool) => available.includes(tool));
  if (!allKnown) ignore('type', given.type, `one or more of ${available.join(', ')}`);
  if (allKnown && named.length > 0) return { tools: named, types: typesOf(named), unbound, freehand, complaints };
  // No tool draws these two. They come from reports, and go with the measuring tools.
  const reported: AnnotationType[] = available.includes('length') ? ['ellipsoid', 'finding'] : [];
  return { tools: [...available], types: [...typesOf([...available]), ...reported], unbound, freehand, complaints };
}
