import { toNumber, toWords } from '../../base/text/typed-values.js';
import type { Access } from './editor.js';
import type { FreehandOptions } from './freehand.js';
import type { AnnotationType } from './shape.js';
import { MEASURE_TOOLS } from '../../viewport/tools/tools.js';
import type { FreehandRoi } from '../../../components/freehand-roi/freehand-roi.js';
import type { MeasureTool } from '../../../components/measure-tool/measure-tool.js';
import type { AnnotationElement } from '../../../components/shared/edits/annotation-element.js';

const DEFAULT_KNOTS = 40;
const ACCESS: Access[] = ['editable', 'visible', 'hidden'];

/** What an element's attributes ask for. */
export interface ElementOptions {
  tools: string[];
  kinds: AnnotationType[];
  unbound: Access;
  freehand?: FreehandOptions;
  /** A sentence for each attribute that is ignored. */
  complaints: string[];
}

export const toolOf = (type: AnnotationType): string => (type === 'freehand' ? 'freehand-roi' : type);

export function optionsOf(host: AnnotationElement): ElementOptions {
  const complaints: string[] = [];
  const ignore = (name: string, value: unknown, expected: string): void =>
    void complaints.push(`${name}="${String(value)}" is ignored: it must be ${expected}.`);
  const word =
    String(host.unbound ?? '')
      .trim()
      .toLowerCase() || 'editable';
  const unbound = ACCESS.find((access) => access === word) ?? 'editable';
  if (unbound !== word) ignore('unbound', host.unbound, 'editable, visible or hidden');

  if ('smoothDraw' in host) {
    const { smoothDraw, smoothEdit, drawKnotRatio, editKnotRatio, alwaysClose } = host as FreehandRoi;
    const knots = (name: string, given: unknown, wanted: boolean): number | undefined => {
      const percent = toNumber(String((given as string) ?? DEFAULT_KNOTS).replace('%', ''));
      const valid = percent >= 1 && percent <= 100;
      if (!valid) ignore(name, given, 'a percentage from 1 to 100');
      return wanted ? (valid ? percent : DEFAULT_KNOTS) / 100 : undefined;
    };
    const drawKnots = knots('draw-knot-ratio', drawKnotRatio, smoothDraw);
    const editKnots = knots('edit-knot-ratio', editKnotRatio, smoothEdit);
    const freehand = { drawKnots, editKnots, alwaysClose };
    return { tools: ['freehand-roi'], kinds: ['freehand'], unbound, freehand, complaints };
  }

  const { type } = host as MeasureTool;
  const words = toWords(String(type ?? ''));
  const named = words.flatMap((each) => MEASURE_TOOLS.filter((tool) => tool === each));
  if (named.length < words.length) ignore('type', type, `one or more of ${MEASURE_TOOLS.join(', ')}`);
  const tools = named.length > 0 && named.length === words.length ? named : undefined;
  const kinds = [...(tools ?? [...MEASURE_TOOLS, 'ellipsoid' as const, 'finding' as const])].filter(
    (kind) => kind !== 'calibrate',
  );
  return { tools: tools ?? [...MEASURE_TOOLS], kinds, unbound, complaints };
}
