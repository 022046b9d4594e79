import { describeImage, type OpenImage } from '../../formats/slides/slide-image.js';
import { toDataSet, textAt, type DicomJson } from '../../servers/dicomweb/dicom-json.js';
import { DicomWebArchive } from '../../servers/dicomweb/dicomweb-archive.js';
import { decodePart, syntaxOf } from '../../servers/dicomweb/frame-source.js';
import { describesPixels, lacksGroups } from '../../servers/dicomweb/omissions.js';
import { filesOfSeries, instanceFile, noSuchSeries, type ListedSeries } from '../file-list.js';
import type { SourceOptions } from '../sources.js';
import { openFileImage } from './file-image.js';

const INSTANCE_UID = '00080018';

/** An image that is yet to be opened. */
export interface Opener {
  name: string;
  open(): Promise<OpenImage>;
}

function frameOpener(row: DicomJson, series: ListedSeries, options: SourceOptions, lifetime: AbortSignal): Opener {
  const instance = textAt(row, INSTANCE_UID);
  const { address, call } = series;
  const archive = series.archive as DicomWebArchive;
  let file: Promise<OpenImage> | undefined;
  const whole = (): Promise<OpenImage> =>
    (file ??= openFileImage(instanceFile(series, instance), options, lifetime).catch((error: unknown) => {
      file = undefined;
      throw error;
    }));
  const open = async (): Promise<OpenImage> => {
    const [json] = describesPixels(row) ? [row] : await archive.metadata({ ...address, instance }, call);
    // The places or the size of the tiles have been held back.
    if (!json || lacksGroups(json)) return whole();
    const image = describeImage(
      toDataSet(json, () => undefined),
      instance,
    );
    const readFrame: OpenImage['readFrame'] = async (index, signal, needed) => {
      const part = file ? undefined : await archive.frame({ ...address, instance }, index, { ...call, signal });
      if (part && syntaxOf(part, image.format)) return decodePart(part, image.format, options.engine, signal, needed);
      return (await whole()).readFrame(index, signal, needed);
    };
    return { ...image, lossy: false, readFrame };
  };
  return { name: instance, open };
}

/** The instances of a series, whose tiles come as DICOMweb frames, or else out of the whole file. */
export async function serverImages(
  series: ListedSeries,
  options: SourceOptions,
  signal: AbortSignal,
): Promise<Opener[]> {
  const { archive, address, call } = series;
  if (!(archive instanceof DicomWebArchive) || archive.wholeFilesOnly)
    return (await filesOfSeries(series)).map((file) => ({ ...file, open: () => openFileImage(file, options, signal) }));
  const rows = await archive.metadata(address, call);
  if (rows.length === 0) throw noSuchSeries();
  return rows.map((json) => frameOpener(json, series, options, signal));
}
