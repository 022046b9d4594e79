import type { Problem } from '../base/problem.js';
import { t } from '../base/text/translate.js';
import type { SourceInput } from '../data/volume-loader.js';
import type { FoundSeries, ListedSet, MakeThumbnail } from './display-set.js';
import type { DisplaySetInput, Instance, SopClassHandler } from './extension.js';
import { splitSeries } from './sop-class-handlers.js';

/** Reads the series of one study source. The loaders give it, since the core knows no file format or server. */
export interface StudyReader {
  /** The series, by study and then by series number. It fetches only once, however often the handlers change. */
  findSeries(handlers: SopClassHandler[], onProblem: (problem: Problem) => void): Promise<FoundSeries[]>;
  /** The series of images whose first files have been read. */
  seriesSoFar?(handlers: SopClassHandler[]): Promise<FoundSeries[]>;
  thumbnailOf(sources: readonly SourceInput[]): MakeThumbnail;
}

async function toDisplaySet(series: FoundSeries, input: DisplaySetInput, reader: StudyReader): Promise<ListedSet> {
  const { uid, study, among } = series;
  const { viewport, overlay, label, instances: part } = input;
  const instances = (): Promise<Instance[]> => (part ? Promise.resolve([...part]) : series.instances());
  const isImage = viewport === 'image';
  // An image viewport picks its series out of all the files. Any other viewport gets only its own.
  const sources = part || (among && !isImage) ? (await instances()).map(({ source }) => source) : among;
  const thumbnail = part && sources ? reader.thumbnailOf(sources) : series.thumbnail;
  return {
    id: uid,
    label: String(label || series.description || series.modality || t('No description')),
    viewport,
    overlay: overlay ?? (series.isMask ? 'mask' : undefined),
    series,
    source: { sources, study: sources ? '' : study, series: sources && !isImage ? '' : uid },
    instances,
    count: isImage ? (part?.length ?? series.count) : null,
    thumbnail: isImage ? thumbnail : undefined,
  };
}

/** The display sets that can be listed while headers are still being read. A series that a handler splits is not among them. */
export async function indexSoFar(reader: StudyReader, handlers: SopClassHandler[]): Promise<ListedSet[]> {
  const sets: ListedSet[] = [];
  for (const series of (await reader.seriesSoFar?.(handlers)) ?? []) {
    // The whole list reports the handlers that fail.
    const [input, second] = await splitSeries(series, handlers, () => undefined);
    const isWhole = input?.viewport === 'image' && !input.instances && !second;
    if (isWhole && !sets.some(({ id }) => id === series.uid)) sets.push(await toDisplaySet(series, input, reader));
  }
  return sets;
}

/** The display sets that the SOP class handlers make of a reader's series. */
export async function indexStudy(
  reader: StudyReader,
  handlers: SopClassHandler[],
  onProblem: (problem: Problem) => void,
): Promise<ListedSet[]> {
  const split = async (series: FoundSeries): Promise<ListedSet[]> => {
    const inputs = await splitSeries(series, handlers, onProblem);
    return Promise.all(inputs.map((input) => toDisplaySet(series, input, reader)));
  };
  const found = await reader.findSeries(handlers, onProblem);
  const sets = (await Promise.all(found.map(split))).flat();
  const counts = new Map<string, number>();
  for (const set of sets) {
    const number = (counts.get(set.series.uid) ?? 0) + 1;
    counts.set(set.series.uid, number);
    if (number > 1) set.id += ` ${number}`;
  }
  return sets;
}
