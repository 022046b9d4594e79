import type { Attachment } from '../../../core/base/attachments.js';
import { onDemand } from '../../../core/base/lazy.js';
import { DicomError, type Problem } from '../../../core/base/problem.js';
import { t } from '../../../core/base/text/translate.js';
import { areAlike, isAsRead, noteAsRead } from '../../../core/editing/annotations/as-read.js';
import type { Shape } from '../../../core/editing/annotations/shape.js';
import { ensureScope } from '../../../core/editing/scope-membership.js';
import type { Scope } from '../../../core/editing/scope.js';
import { imagesOfScope } from '../../../core/viewport/shown-series.js';
import type { View } from '../../../core/viewport/view.js';
import type { NamedBytes } from '../../bytes/bytes.js';
import type { Annotations } from '../../formats/annotations/exchange.js';
import type { FileConsumer } from './attached-files.js';
import { asSkipped } from './annotation-export.js';
import { typeName } from '../../../core/editing/annotations/display/describe.js';

/** The calibrations that files have given a scope. Any other is the user's own. */
const READ_FACTORS: Attachment<Scope, Map<string, number>> = { name: 'read calibrations', create: () => new Map() };

function noteFactors(scope: Scope, { calibrations }: Annotations): void {
  for (const [key, factor] of Object.entries(calibrations))
    if (scope.calibrations[key] === factor) scope.attachments.get(READ_FACTORS).set(key, factor);
}

/**
 * Adds a file as one step of the history, and returns what the user should know. What has been changed here stays.
 * A file that is `stored` where the images are leaves nothing to be saved.
 */
function addAsStep(scope: Scope, file: Annotations, stored: boolean): string[] {
  const notes: string[] = [];
  const run = {};
  const shapes = file.shapes.filter((shape) => {
    const present = scope.shapeList.get(shape.id);
    if (!present || isAsRead(present)) return true;
    const name = present.label || typeName(present.type);
    if (!areAlike(present, shape)) notes.push(t('“{name}” has been changed here, so it stays as it is.', { name }));
    return false;
  });
  const factors = Object.entries(file.calibrations).filter(([key, factor]) => {
    const present = scope.calibrations[key] as number | undefined;
    const isOwn = present !== undefined && present !== scope.attachments.get(READ_FACTORS).get(key);
    if (isOwn && Math.abs(present / factor - 1) > 1e-6)
      notes.push(t('The calibration has been changed here, so it stays as it is.'));
    return !isOwn && present !== factor;
  });
  if (stored) scope.saved.markAsStep(shapes, factors, run);
  for (const [key, factor] of factors) scope.calibrate(key, factor, run);
  scope.shapeList.edit(shapes, [], run);
  return notes;
}

/** Puts the annotations of files into a view's scope. */
export class AnnotationImport implements FileConsumer {
  readonly failure = 'The annotations cannot be shown.';

  /** The ids of what the host's source has put in. One that the user has deleted must not come back. */
  private loaded = new Set<string>();
  private scope?: Scope;

  private source?: unknown;

  constructor(
    private readonly view: () => View | undefined,
    private readonly sourceNow?: () => unknown,
  ) {}

  async read([{ bytes }]: NamedBytes[], undoable: boolean, stored: boolean = false): Promise<() => Problem[]> {
    const { readAnnotations } = await onDemand(
      () => import('../../formats/annotations/read.js'),
      'reading annotations',
    );
    const view = this.view();
    const source = this.sourceNow?.();
    if (!view)
      throw new DicomError(
        'invalid-source',
        'There is no viewport to show them in. Put the element in one, or name one in "for".',
      );
    // The scope is that of the images that the file is checked against, even if the viewport moves on meanwhile.
    const scope = ensureScope(view);
    const images = imagesOfScope([view, ...scope.views]);
    const read = await readAnnotations(bytes, images);
    const file = { ...read, calibrations: scope.calibrationKeys.fromFile(read.calibrations, images) };
    noteAsRead(file.shapes);
    return () => {
      const notes = undoable ? addAsStep(scope, file, stored) : [];
      if (!undoable) this.load(scope, file, source);
      noteFactors(scope, file);
      return [...file.skipped, ...notes].map(asSkipped);
    };
  }

  /** A shape for other images stays in the scope, and shows when those images do. */
  fits(): boolean {
    return true;
  }

  withdraw(): void {
    const view = this.view();
    const scope = view ? ensureScope(view) : this.scope;
    const untouched = [...this.loaded].filter((id) => isAsRead(scope?.shapeList.get(id)));
    this.loaded = new Set();
    scope?.loadShapes([], untouched);
  }

  private load(scope: Scope, { shapes, calibrations }: Annotations, source: unknown): void {
    if (scope === this.scope && source !== this.source) this.withdraw();
    if (scope !== this.scope) this.loaded = new Set();
    this.scope = scope;
    this.source = source;
    const fresh = shapes.filter(({ id }: Shape) => !this.loaded.has(id) && !scope.shapeList.get(id));
    for (const { id } of fresh) this.loaded.add(id);
    scope.merge(fresh, calibrations);
  }
}
