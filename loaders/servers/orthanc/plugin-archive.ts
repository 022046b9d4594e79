import type { SeriesAddress, SeriesRecord, StudyPage } from '../archive.js';
import type { Call, Connection } from '../connection.js';
import type { DicomJson } from '../dicomweb/dicom-json.js';
import { DicomWebArchive } from '../dicomweb/dicomweb-archive.js';
import { instanceRow } from '../dicomweb/rows.js';
import { escape } from '../query.js';
import { OrthancArchive } from './orthanc-archive.js';

/** Orthanc with its DICOMweb plugin. */
export class OrthancDicomWebArchive extends DicomWebArchive {
  private readonly own: OrthancArchive;

  constructor(connection: Connection) {
    super(connection, `${connection.root}/dicom-web`);
    this.own = new OrthancArchive(connection);
  }

  /** A build that does not decode queries would find no "Müller" by QIDO-RS, and not say why. */
  override searchStudies(
    filters: Record<string, string>,
    limit: number,
    offset: number,
    call: Call,
  ): Promise<StudyPage> {
    const byQido = async (): Promise<StudyPage> => {
      const page = await super.searchStudies(filters, limit, offset, call);
      const ended = !page.more && !page.capped && (await this.own.stopsAt(offset + page.studies.length, call));
      return ended ? { ...page, capped: true } : page;
    };
    if (Object.values(filters).every((value) => escape(value) === value)) return byQido();
    return this.own.searchStudies(filters, limit, offset, { ...call, once: true }).catch(byQido);
  }

  protected override seriesOtherwise(study: string, call: Call): Promise<SeriesRecord[]> {
    return this.own.listSeries(study, call);
  }

  protected override async instancesOtherwise(address: SeriesAddress, call: Call): Promise<DicomJson[]> {
    const all = await this.own.instanceTags(address, call);
    return all.map(({ SOPInstanceUID = '', InstanceNumber = '' }) => instanceRow(SOPInstanceUID, InstanceNumber));
  }
}
