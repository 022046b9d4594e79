import { hasNoPlane } from '../../../../core/editing/annotations/figures.js';
import type { Shape } from '../../../../core/editing/annotations/shape.js';
import { normalOf, offsetFrom } from '../../../../core/geometry/plane.js';
import { normalize, type Vec3 } from '../../../../core/geometry/vector.js';
import type { Code } from '../../../../core/image/codes.js';
import { planeOf } from '../../../../core/image/image-plane.js';
import {
  calibrationKeyOf,
  frameOfReferenceKeyOf,
  referenceTo,
  type ImageReference,
} from '../../../../core/series/frame-of-reference.js';
import type { DerivedValue } from '../exchange.js';
import { copyOfData, isCoordinate, type SizeCounter } from '../limits.js';
import { nameOf, type OpenImages } from '../open-images.js';
import { isAnnotationType } from '../point-counts.js';
import { is } from './concepts.js';
import * as Concept from './concepts.js';
import type { ContentItem } from './content-tree.js';
import { framesOf, isGraphic, readGraphics, type Graphic } from './coordinates.js';
import { toolIn } from './cornerstone.js';
import { figuresOf, type Figure } from './figures.js';
import { IN_PLANE, normalThrough } from './outlines.js';

/** What the groups of one report share, and what they add to. */
export interface ReportContext {
  open: OpenImages;
  counter: SizeCounter;
  studyUid?: string;
  /** Makes an id of a Tracking UID, which may be missing or repeated. */
  idFor(this: void, trackingUid: string | undefined, path: string): string;
  shapes: Shape[];
  calibrations: Record<string, number>;
  skipped: string[];
}

/** A graphic and the NUM items that are about it. */
interface Mark {
  item: ContentItem;
  graphic: Graphic;
  numbers: ContentItem[];
}

/** Older versions of Cornerstone put the label in a code of their own. */
const isFreeText = (code: Code): boolean => code.value === 'CORNERSTONEFREETEXT';

const isMeasurement = (item: ContentItem): boolean =>
  item.type === 'NUM' &&
  !/CONTEXT|CONCEPT MOD/.test(item.relationship ?? '') &&
  item.parent?.type !== 'NUM' &&
  !is(item.name, Concept.CALIBRATION);

const isContent = ({ type }: ContentItem): boolean => type !== 'CONTAINER';

const isSubject = (item: ContentItem): boolean =>
  (item.type === 'TEXT' || item.type === 'CODE') &&
  item.descendants(isContent).some((each) => isMeasurement(each) || isGraphic(each));

function valuesOf(numbers: ContentItem[]): DerivedValue[] {
  return numbers.flatMap((item): DerivedValue | [] => {
    const { name, number: value, unit = Concept.NO_UNITS } = item;
    // Cornerstone hangs an arrow from a "center" of 0, which measures nothing.
    if (!name || value === undefined || (value === 0 && is(name, Concept.CENTER))) return [];
    const derivation = item.find(Concept.DERIVATION)?.code;
    if (!derivation) return { name, value, unit };
    const quantity = (is(name, derivation) ? item.find(Concept.QUANTITY)?.code : undefined) ?? name;
    return { name: { ...quantity, meaning: `${quantity.meaning} (${derivation.meaning})` }, value, unit, derivation };
  });
}

function vectorOf(item: ContentItem | undefined): Vec3 | undefined {
  const numbers = item?.text?.split(' ').map(Number);
  return numbers?.length === 3 && numbers.every(isCoordinate) ? (numbers as Vec3) : undefined;
}

function dataOf(item: ContentItem | undefined): Shape['data'] {
  try {
    return item?.text === undefined ? undefined : copyOfData(JSON.parse(item.text));
  } catch {
    // Another program has changed it. The shape is still worth having.
    return undefined;
  }
}

/** Reads a measurement group (TID 1410, 1411, 1501), or any other container as if it were one. */
export class GroupReader {
  private readonly items: ContentItem[];
  /** Outside TID 1500, one section may tell of several findings, each with its own values and graphics under it. */
  private readonly subjects: Set<ContentItem>;
  private readonly tool?: string;

  constructor(
    private readonly group: ContentItem,
    private readonly reading: ReportContext,
  ) {
    this.items = group.descendants(isContent);
    this.subjects = new Set(is(group.name, Concept.GROUP) ? [] : group.children.filter(isSubject));
    this.tool = toolIn(group.find(Concept.TRACKING_ID)?.text ?? '');
  }

  read(): void {
    const numbers = this.items.filter(isMeasurement);
    const { marks, complete } = this.readMarks(numbers);
    const findings: [subject: ContentItem, items: ContentItem[], numbers: ContentItem[]][] = [];
    const isBareGroup = complete && marks.length === 0 && is(this.group.name, Concept.GROUP);
    for (const [subject, { items, marks: own }] of this.bySubject(marks)) {
      const values = items.filter(isMeasurement);
      const loose = values.filter((number) => !number.targets.some(isGraphic));
      const [sole] = own;
      // The values of a subject with several graphics are those of the whole, and would mislead beside any one.
      if (complete && own.size === 1) sole.numbers = [...new Set([...values, ...sole.numbers])];
      else if (isBareGroup || ((complete || marks.length > 0) && valuesOf(loose).length > 0))
        findings.push([subject, items, loose]);
    }
    for (const mark of marks) this.addShapes(mark);
    for (const finding of findings) this.addFinding(...finding);
  }

  private bySubject(marks: Mark[]): Map<ContentItem, { items: ContentItem[]; marks: Set<Mark> }> {
    const parts = new Map(
      [this.subjectOf(this.group), ...this.subjects].map((subject) => [
        subject,
        { items: [] as ContentItem[], marks: new Set<Mark>() },
      ]),
    );
    for (const item of this.items) parts.get(this.subjectOf(item))!.items.push(item);
    for (const mark of marks)
      for (const item of [mark.item, ...mark.numbers]) parts.get(this.subjectOf(item))!.marks.add(mark);
    return parts;
  }

  /** What an item is about: the finding that it hangs from, else the only one, else the group. */
  private subjectOf(item: ContentItem): ContentItem {
    const { subjects, group } = this;
    if (subjects.size < 2) return [...subjects][0] ?? group;
    for (let above: ContentItem | undefined = item; above; above = above.parent) if (subjects.has(above)) return above;
    return group;
  }

  private readMarks(numbers: ContentItem[]): { marks: Mark[]; complete: boolean } {
    const users = new Map(this.items.filter(isGraphic).map((item) => [item, [] as ContentItem[]]));
    for (const number of numbers) {
      for (const target of number.targets.filter(isGraphic)) users.set(target, [...(users.get(target) ?? []), number]);
    }
    const marks = new Map<string, Mark>();
    const reasons = new Set<string>();
    for (const [item, about] of users) {
      const graphics = readGraphics(item, this.reading.open, this.reading.counter);
      if (typeof graphics === 'string') {
        reasons.add(`${nameOf(this.describe(item, about).label)} was left out: ${graphics}.`);
        continue;
      }
      // Writers repeat one graphic under each of its numbers.
      for (const graphic of graphics) {
        const key = JSON.stringify(graphic);
        marks.set(key, { item, graphic, numbers: [...(marks.get(key)?.numbers ?? []), ...about] });
      }
    }
    this.reading.skipped.push(...reasons);
    return { marks: this.withFacesJoined(this.withAxesJoined([...marks.values()])), complete: reasons.size === 0 };
  }

  /** A box of ours is written as two of its faces. */
  private withFacesJoined(marks: Mark[]): Mark[] {
    if (marks.length !== 2 || this.group.find(Concept.TYPE)?.code?.value !== 'box') return marks;
    return [{ ...marks[0], graphic: { ...marks[0].graphic, points: marks.flatMap(({ graphic }) => graphic.points) } }];
  }

  private withAxesJoined(marks: Mark[]): Mark[] {
    const [long, short] = [Concept.LONG_AXIS, Concept.SHORT_AXIS].map((axis) => {
      const lines = marks.filter(({ numbers }) => numbers.some(({ name }) => is(name, axis)));
      return lines.length === 1 && lines[0].graphic.points.length === 2 ? lines[0] : undefined;
    });
    const placeOf = ({ graphic }: Mark): string => JSON.stringify([graphic.frameOfReference, graphic.image]);
    if (!long || !short || long === short || placeOf(long) !== placeOf(short)) return marks;
    const points = [...long.graphic.points, ...short.graphic.points];
    const graphic = { ...long.graphic, graphicType: 'AXES', points };
    const joined = { item: long.item, graphic, numbers: [...long.numbers, ...short.numbers] };
    return marks.filter((mark) => mark !== short).map((mark) => (mark === long ? joined : mark));
  }

  private addShapes({ item, graphic, numbers }: Mark): void {
    const named = this.group.find(Concept.TYPE)?.code?.value;
    const hints = { type: isAnnotationType(named) ? named : undefined, tool: this.tool, values: valuesOf(numbers) };
    const figures: Figure[] =
      graphic.graphicType === 'AXES'
        ? [{ type: 'axes', points: graphic.points, closed: false, holes: [] }]
        : figuresOf(graphic, hints);
    for (const figure of figures) {
      const normal = this.normalFor(figure, graphic);
      if (figure.closed && !normal) {
        const { label } = this.describe(item, numbers);
        this.reading.skipped.push(`${nameOf(label)} was left out: its outline does not span one plane.`);
      } else {
        const image = graphic.image ?? this.seriesReference(graphic.frameOfReference);
        this.add(item, numbers, {
          ...figure,
          frameOfReference: graphic.frameOfReference,
          image,
          ...(normal && { normal }),
        });
      }
    }
  }

  private normalFor({ type, points }: Figure, graphic: Graphic): Vec3 | undefined {
    const stated = vectorOf(this.group.find(Concept.NORMAL));
    if (stated?.some(Boolean)) return normalize(stated);
    if (hasNoPlane(type) || type === 'ellipsoid') return undefined;
    const normal = graphic.normal ?? normalThrough(points);
    if (normal || this.group.find(Concept.TYPE)) return normal;
    // A straight line is in many planes, of which an acquired one is the likeliest.
    const planes = this.reading.open.byFrameOfReference
      .get(graphic.frameOfReference)
      ?.map(({ metadata }) => planeOf(metadata));
    const plane = planes?.find((each) => points.every((point) => Math.abs(offsetFrom(each, point)) < IN_PLANE));
    return plane && normalOf(plane);
  }

  private seriesReference(frameOfReference?: string): ImageReference {
    const seriesUid = (this.group.find(Concept.SERIES_UID) ?? this.group.find(Concept.SOURCE_SERIES))?.text;
    const images = this.reading.open.byFrameOfReference.get(frameOfReference ?? '');
    const series = images?.find(({ metadata }) => seriesUid && metadata.seriesUid === seriesUid);
    return { studyUid: series?.metadata.studyUid ?? this.reading.studyUid, ...(seriesUid && { seriesUid }) };
  }

  private addFinding(subject: ContentItem, items: ContentItem[], numbers: ContentItem[]): void {
    const sources = items.filter(({ type }) => type === 'IMAGE');
    const frames = sources.flatMap((source) => framesOf(source, this.reading.open));
    const place =
      frames.length === 1
        ? { frameOfReference: frameOfReferenceKeyOf(frames[0]), image: referenceTo(frames[0]) }
        : { frameOfReference: `study:${this.reading.studyUid ?? ''}`, image: this.seriesReference() };
    this.add(subject, numbers, { type: 'finding', points: [], closed: false, holes: [], ...place });
  }

  private describe(item: ContentItem, numbers: ContentItem[]): Pick<Shape, 'label' | 'finding' | 'sites'> {
    const { group } = this;
    // Outside TID 1500, a graphic often hangs from the finding that it marks.
    const owner = this.subjects.has(item) ? item : item === group || item.parent === group ? undefined : item.parent;
    const codesOf = (concept: Code): Code[] =>
      [...new Set([owner ?? group, group, ...numbers])].flatMap((each) =>
        each.all(concept).flatMap(({ code }) => code ?? []),
      );
    const findings = codesOf(Concept.FINDING);
    const places = codesOf(Concept.SITE);
    const finding = owner?.code ?? findings.find((code) => !isFreeText(code));
    const distinct = new Map(places.map((code) => [`${code.scheme} ${code.value}`, code]));
    const sites = [...distinct.values()].filter((code) => !isFreeText(code));
    const tracked = [owner, group, ...numbers].map((each) => each?.find(Concept.TRACKING_ID)?.text).find(Boolean);
    const comment = group.find(Concept.COMMENT)?.text;
    const fallback = is(group.name, Concept.GROUP) ? comment : (owner?.text ?? (owner ?? item).name?.meaning);
    const label = this.tool
      ? (comment ?? [...findings, ...places].find(isFreeText)?.meaning)
      : (tracked ?? finding?.meaning ?? fallback);
    return {
      label: this.hasState(Concept.UNLABELLED) ? '' : (label ?? ''),
      ...(finding && { finding }),
      ...(sites.length > 0 && { sites }),
    };
  }

  private hasState(state: Code): boolean {
    return this.group.all(Concept.STATE).some(({ code }) => is(code, state));
  }

  private add(
    item: ContentItem,
    numbers: ContentItem[],
    placed: Figure & Pick<Shape, 'frameOfReference' | 'image'>,
  ): void {
    const { group, reading } = this;
    reading.counter.addShapes(1);
    const uid = [group, item.parent].map((each) => each?.find(Concept.TRACKING_UID)?.text).find(Boolean);
    const color = /^#[\da-f]{6}$/i.exec(group.find(Concept.COLOR)?.text ?? '')?.[0];
    const textOffset = vectorOf(group.find(Concept.TEXT_OFFSET));
    const reported = valuesOf(numbers);
    const data = dataOf(group.find(Concept.DATA));
    reading.shapes.push({
      id: reading.idFor(group.find(Concept.ID)?.text ?? uid, item.path),
      ...placed,
      ...this.describe(item, numbers),
      locked: this.hasState(Concept.LOCKED),
      hidden: this.hasState(Concept.HIDDEN),
      ...(color && { color }),
      ...(textOffset && { textOffset }),
      ...(data !== undefined && { data }),
      ...(reported.length > 0 && { reported }),
    });
    const factor = group.find(Concept.CALIBRATION)?.number;
    if (isCoordinate(factor) && factor > 0) reading.calibrations[calibrationKeyOf(placed.frameOfReference)] = factor;
  }
}
