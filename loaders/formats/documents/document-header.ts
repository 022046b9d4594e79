import { t } from '../../../core/base/text/translate.js';
import type { DataSet } from '../../dicom/data-set.js';
import * as Tag from '../../dicom/tags.js';
import { dateText, dateTimeText, nameText, timeText } from './display-text.js';

export interface DocumentHeader {
  facts: [label: string, value: string][];
  /** How far the document can be relied on. A `caution` says that it is not finished or not checked. */
  flags: { text: string; caution: boolean }[];
}

const joined = (...parts: (string | undefined)[]): string => parts.filter(Boolean).join(' · ');

function flagsOf(top: DataSet): DocumentHeader['flags'] {
  const known: Record<string, [string, boolean] | undefined> = {
    PRELIMINARY: [t('Preliminary'), true],
    FINAL: [t('Final'), false],
    PARTIAL: [t('Partial'), true],
    COMPLETE: [t('Complete'), false],
    UNVERIFIED: [t('Unverified'), true],
    VERIFIED: [t('Verified'), false],
  };
  return [Tag.PreliminaryFlag, Tag.CompletionFlag, Tag.VerificationFlag].flatMap((tag) => {
    const code = top.code(tag);
    const [text, caution] = known[code ?? ''] ?? [code, true];
    return text ? { text, caution } : [];
  });
}

/** Whose document it is, and who stands behind it (PS3.3 C.17.2). */
export function readHeader(top: DataSet): DocumentHeader {
  const name = (tag: number, of: DataSet = top): string => nameText(of.text(tag, 'PN'));
  const when = (date: number, time: number): string => `${dateText(top.text(date))} ${timeText(top.text(time))}`.trim();
  const each = (tag: number, describe: (item: DataSet) => string): string => top.items(tag).map(describe).join('\n');
  const earlier = top
    .items(Tag.PredecessorDocumentsSequence)
    .flatMap((study) => study.items(Tag.ReferencedSeriesSequence))
    .flatMap((series) => series.items(Tag.ReferencedSOPSequence));
  const facts: [string, string | undefined][] = [
    [t('Patient'), name(Tag.PatientName)],
    [t('Patient ID'), top.text(Tag.PatientID)],
    [t('Born'), dateText(top.text(Tag.PatientBirthDate))],
    [t('Sex'), top.text(Tag.PatientSex)],
    [t('Study'), top.text(Tag.StudyDescription)],
    [t('Study date'), dateText(top.text(Tag.StudyDate))],
    [t('Accession number'), top.text(Tag.AccessionNumber)],
    [t('Series'), top.text(Tag.SeriesDescription)],
    [t('Referred by'), name(Tag.ReferringPhysicianName)],
    [t('Institution'), top.text(Tag.InstitutionName)],
    [t('Written'), when(Tag.ContentDate, Tag.ContentTime)],
    [t('Author'), each(Tag.AuthorObserverSequence, (author) => name(Tag.PersonName, author))],
    [
      t('Verified by'),
      each(Tag.VerifyingObserverSequence, (observer) =>
        joined(
          name(Tag.VerifyingObserverName, observer),
          observer.text(Tag.VerifyingOrganization),
          dateTimeText(observer.text(Tag.VerificationDateTime)),
        ),
      ),
    ],
    [t('Completion'), top.text(Tag.CompletionFlagDescription)],
    [t('Follows on from'), earlier.map((item) => item.text(Tag.ReferencedSOPInstanceUID)).join('\n')],
  ];
  return { facts: facts.filter((fact): fact is [string, string] => Boolean(fact[1]?.trim())), flags: flagsOf(top) };
}
