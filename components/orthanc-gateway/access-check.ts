import type { DicomError } from '../../core/base/problem.js';
import type { Session } from '../../loaders/servers/session.js';
import { gatewayOf, gatewayUsers } from './gateway-link.js';
import type { OrthancGateway } from './orthanc-gateway.js';
import { originOf } from './source-origin.js';

export const REFUSALS = ['unauthorized', 'link-expired', 'invalid-link'];

/** A server may also hide a study from a user who may not see it. */
function isWithheld(session: Session, study: string): Promise<boolean> {
  return session.listSeries(study).then(
    (series) => series.length === 0,
    ({ code }: DicomError) => REFUSALS.includes(code) || code === 'not-found',
  );
}

/** Finds out whether a gateway's user may still see the studies on screen, and takes them off it if not. */
export class AccessCheck {
  private running = false;
  private outdated = false;
  /** The panels have been emptied once for these credentials. Emptying them after each refusal would loop. */
  private emptied = false;

  constructor(private readonly gateway: OrthancGateway) {}

  userChanged(session: Session): void {
    this.emptied = false;
    this.outdated = this.running;
    void this.run(session);
  }

  async run(session: Session): Promise<void> {
    if (this.running) return;
    const { gateway } = this;
    const { key } = gateway.access;
    this.running = true;
    let answers: boolean[];
    do {
      this.outdated = false;
      answers = await Promise.all(this.studiesShown(session).map((study) => isWithheld(session, study)));
    } while (this.outdated && key === gateway.access.key);
    this.running = false;
    if (!answers.includes(true) || key !== gateway.access.key) return;
    this.emptied = true;
    gateway.startAfresh();
  }

  private studiesShown({ connection }: Session): string[] {
    const studies = [...gatewayUsers()].flatMap(([element, view]) => {
      if (gatewayOf(element) !== this.gateway) return [];
      if (view) return (originOf(element) && view.image?.metadata.studyUid) || [];
      const study = (element as { study?: string | null }).study?.trim() ?? '';
      return !this.emptied && connection.studiesRead.has(study) ? study : [];
    });
    return [...new Set(studies)];
  }
}
