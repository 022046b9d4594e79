import { log } from './request-log.js';

/** Milliseconds after a refresh that did not help in which no other is tried. */
const COOL_DOWN = 2000;

interface Round {
  stale: string | undefined;
  fresh: Promise<string | undefined>;
  endedAt: number;
  /** The new token, until the server has accepted it. */
  untried?: string;
  failedAt?: number;
}

/** Lets all the requests that meet an expired token share one refresh. */
export class TokenRefresh {
  private round?: Round;

  constructor(private readonly renew: (stale: string | undefined) => Promise<string | undefined>) {}

  /** Resolves once no refresh is under way. */
  get idle(): Promise<unknown> | undefined {
    return this.round?.fresh;
  }

  /** The token to try in place of one that was sent at `sentAt` and refused. Undefined if there is no other. */
  async replace(stale: string | undefined, sentAt: number): Promise<string | undefined> {
    // A page that answers each refusal with another bad token must not be asked for ever.
    if (stale && stale === this.round?.untried && performance.now() - this.round.endedAt < COOL_DOWN) this.failed();
    if (!this.covers(stale, sentAt)) {
      const round: Round = { stale, fresh: this.renew(stale).catch(() => undefined), endedAt: Infinity };
      void round.fresh.then((fresh) => {
        round.endedAt = performance.now();
        round.untried = fresh;
        log.info('The server asked for new credentials', { renewed: Boolean(fresh) && fresh !== stale });
        if (!fresh || fresh === stale) round.failedAt = round.endedAt;
      });
      this.round = round;
    }
    const round = this.round!;
    const fresh = await round.fresh;
    return round.failedAt === undefined && fresh !== stale ? fresh : undefined;
  }

  accepted(token: string | undefined): void {
    if (this.round && token === this.round.untried) this.round.untried = undefined;
  }

  /** The new token was refused too. */
  failed(): void {
    if (this.round) this.round.failedAt ??= performance.now();
  }

  private covers(stale: string | undefined, sentAt: number): boolean {
    const { round } = this;
    if (!round) return false;
    if (sentAt <= round.endedAt) return true;
    return round.failedAt === undefined ? stale === round.stale : performance.now() - round.failedAt < COOL_DOWN;
  }
}
