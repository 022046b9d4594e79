import { define } from '../shared/define.js';
import { OrthancGateway } from './orthanc-gateway.js';

define('orthanc-gateway', OrthancGateway);

export { OrthancGateway };
export type {
  InstanceAddress,
  SeriesRecord,
  StudyPage,
  StudyQuery,
  StudyRecord,
} from '../../loaders/servers/archive.js';
export type { GatewaySettings, TokenProvider } from '../../loaders/servers/credentials.js';
export type { Permissions } from '../../loaders/servers/session.js';
export type { StoreOptions } from '../../loaders/servers/store.js';
