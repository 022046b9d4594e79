import type { Config } from '../config/schema.js';
import { Refusal } from '../http/refusal.js';
import type { SharedResource, TokenType } from './share-token.js';

type Viewers = Config['viewers'];

/** Milliseconds. */
const MEDDREAM_TIMEOUT = 10_000;

/** Throws if a type of link cannot work with this configuration or these resources. */
export function assertViewable(viewers: Viewers, type: TokenType, resources: SharedResource[]): void {
  const viewer = type.split('-')[0];
  if ((viewer === 'ohif' || viewer === 'meddream') && !viewers[viewer])
    throw new Refusal(400, `Links of this type need "viewers.${viewer}" in the configuration.`);
  if (viewer === 'meddream' && !resources.every(({ level, dicom_uid }) => level === 'study' && dicom_uid))
    throw new Refusal(400, 'MedDream opens only studies, by their UIDs.');
}

/** The page that shows what a token opens. Null if the type has none, or the resources lack what it goes by. */
export function viewerUrl(
  viewers: Viewers,
  root: string,
  type: TokenType,
  resources: SharedResource[],
  token: string,
): string | null {
  const all = (name: 'dicom_uid' | 'orthanc_id'): string[] | undefined =>
    resources.every((each) => each.level === 'study' && each[name])
      ? resources.map((each) => encodeURIComponent(each[name]!))
      : undefined;
  const uids = all('dicom_uid')?.join();
  const ids = all('orthanc_id')?.join();
  const { ohif, meddream } = viewers;
  const archives = all('orthanc_id')
    ?.map((id) => `../studies/${id}/archive`)
    .join();
  const inMedDream = meddream && uids && `${meddream.url}/?study=${uids}`;
  const pages: Partial<Record<TokenType, string>> = {
    'stone-viewer-publication': uids && `${root}/stone-webviewer/index.html?study=${uids}&selectedStudies=${uids}`,
    'osimis-viewer-publication':
      ids && `${root}/osimis-viewer/app/index.html?pickableStudyIds=${ids}&selectedStudyIds=${ids}`,
    'volview-viewer-publication': archives && `${root}/volview/index.html?names=[archive.zip]&urls=${archives}`,
    'ohif-viewer-publication':
      ohif?.dataSource === 'dicom-json'
        ? ids && `${ohif.url}/viewer?url=../studies/${ids}/ohif-dicom-json`
        : ohif && uids && `${ohif.url}/viewer?StudyInstanceUIDs=${uids}`,
    'meddream-viewer-publication': inMedDream,
    'meddream-instant-link': inMedDream,
  };
  return pages[type] ? `${pages[type]}&token=${encodeURIComponent(token)}` : null;
}

/** MedDream takes only its own tokens, which last a few minutes. */
export async function medDreamToken({ meddream }: Viewers, studyUids: string[]): Promise<string> {
  if (!meddream) throw new Refusal(400, 'Links of this type need "viewers.meddream" in the configuration.');
  try {
    const response = await fetch(meddream.tokenService, {
      method: 'POST',
      headers: { 'Content-Type': 'application/json' },
      body: JSON.stringify({ items: studyUids.map((study) => ({ studies: { study, storage: 'Orthanc' } })) }),
      redirect: 'error',
      signal: AbortSignal.timeout(MEDDREAM_TIMEOUT),
    });
    const token = (await response.text()).trim();
    if (response.ok && /^\S+$/.test(token)) return token;
  } catch {
    // Reported as a refusal is.
  }
  throw new Refusal(502, "MedDream's token service gave no token.");
}
