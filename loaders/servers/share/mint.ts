import { DicomError } from '../../../core/base/problem.js';
import { isOk, jsonOf, statusError, type Connection } from '../connection.js';
import { isDicomWebRoot } from '../find-archive.js';
import { holdsSecret } from './fragment.js';

/** orthanc-auth-service's types. Ours is an instant link, since a publication needs a viewer set up on the server. */
export const TOKEN_TYPES = {
  page: 'viewer-instant-link',
  stone: 'stone-viewer-publication',
  ohif: 'ohif-viewer-publication',
  meddream: 'meddream-viewer-publication',
  'meddream-instant': 'meddream-instant-link',
};

export type LinkType = keyof typeof TOKEN_TYPES | 'view';

export interface Order {
  type: keyof typeof TOKEN_TYPES;
  study: string;
  seconds: number;
  /** The root of an auth service. Without it, the authorization plugin's route is used. */
  service?: string;
}

const refuse = (message: string): never => {
  throw new DicomError('cannot-share', message);
};

const noService = (): never =>
  refuse('This server cannot make links that give access. Share the view with people who already have access.');

function requestOf({ root }: Connection, { type, study, seconds, service }: Order): [url: string, body: object] {
  const id = [...crypto.getRandomValues(new Uint32Array(3))].map((word) => word.toString(36)).join('');
  const name = TOKEN_TYPES[type];
  // A duration, since a date would depend on this computer's clock. An empty Orthanc ID would make the token useless.
  return service
    ? [
        `${service.replace(/\/+$/, '')}/tokens/${name}`,
        { id, type: name, resources: [{ level: 'study', 'dicom-uid': study }], 'validity-duration': seconds },
      ]
    : [
        `${root}/auth/tokens/${name}`,
        { ID: id, Type: name, Resources: [{ Level: 'study', DicomUid: study }], ValidityDuration: seconds },
      ];
}

/** An expiring token for one study, or for another viewer, the address that opens it there. */
export async function mint(connection: Connection, order: Order): Promise<string> {
  if (!order.service && isDicomWebRoot(connection)) noService();
  const [url, body] = requestOf(connection, order);
  const json = 'application/json';
  const reply = await connection.send(url, { method: 'PUT', type: json, accept: json, body: JSON.stringify(body) });
  if (reply.status === 403) refuse('You do not have permission to share this study for this long.');
  if ([404, 405, 501].includes(reply.status)) noService();
  if ([400, 422, 500].includes(reply.status))
    refuse(`The server would not make this link (HTTP ${reply.status}). Try a shorter time, or check its viewers.`);
  if (!isOk(reply)) throw statusError(reply.status, url);

  // The plugin answers 200 with nothing when its service refuses.
  const answer = Object(jsonOf(reply)) as Record<string, unknown>;
  const result = order.type === 'page' ? (answer.Token ?? answer.token) : (answer.Url ?? answer.url);
  if (typeof result !== 'string' || !(order.type === 'page' ? /\S/ : /^https?:\/\//).test(result))
    return refuse('The server answered without a link. Check its token service and its viewers.');
  if (holdsSecret(result, await connection.secrets()))
    refuse('The server answered with your own token, which must not go into a link. Check its token service.');
  return result;
}
