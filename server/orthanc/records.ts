import { createHash } from 'node:crypto';
import { z } from 'zod';
import { notYours, Refusal } from '../http/refusal.js';
import { BriefCache } from './brief-cache.js';
import { unexpected, type OrthancClient } from './client.js';
import { Turns } from './turns.js';

/** As in later Orthancs, which have labels of their own. */
export const LABEL = /^[\w-]{1,64}$/;

export type Kind = 'owner' | 'label' | 'grant' | 'link-key' | 'revoked';

/** `until` is in seconds since 1970. After it, the fact may be dropped. */
const slotSchema = z.object({
  v: z.literal(1),
  facts: z.array(z.object({ kind: z.string(), value: z.string(), until: z.number().optional() })),
});

type Fact = z.output<typeof slotSchema>['facts'][number];

/** Metadata numbers need no declaring in Orthanc's configuration, as names do. */
const FIRST_SLOT = 60_000;
const SLOTS = 4096;

const ATTEMPTS = 5;

/** Orthanc has no atomic update by default. A slot for each fact keeps two copies from overwriting each other. */
const slotOf = (kind: string, value: string): number =>
  FIRST_SLOT + (createHash('sha256').update(`${kind} ${value}`).digest().readUInt16BE() % SLOTS);

function parseSlot(text: string): Fact[] | undefined {
  try {
    return slotSchema.parse(JSON.parse(text)).facts;
  } catch {
    return undefined;
  }
}

/** What is recorded about one study or patient. */
export class Facts {
  /** A slot holds something else, such as a later format. It might have been a revocation. */
  readonly unreadable: boolean;
  readonly all: Fact[];

  constructor(metadata: Record<string, string>) {
    const slots = Object.entries(metadata)
      .filter(([key]) => Number(key) >= FIRST_SLOT && Number(key) < FIRST_SLOT + SLOTS)
      .map(([, text]) => parseSlot(text));
    this.unreadable = slots.includes(undefined);
    this.all = slots.flatMap((facts) => facts ?? []);
  }

  of(kind: Kind): string[] {
    return this.all
      .filter((fact) => fact.kind === kind)
      .map(({ value }) => value)
      .sort();
  }

  has(kind: Kind, value: string): boolean {
    return this.all.some((fact) => fact.kind === kind && fact.value === value);
  }
}

/** Owners, labels, grants and revocations, kept in the metadata of the resource at `path`. */
export class Records {
  private readonly cache: BriefCache<Facts | undefined>;
  private readonly turns = new Turns();

  constructor(
    private readonly orthanc: OrthancClient,
    cacheSeconds: number,
  ) {
    this.cache = new BriefCache(cacheSeconds, (facts) => facts !== undefined);
  }

  /** Undefined if there is no such resource. */
  read(path: string, fresh: boolean = false): Promise<Facts | undefined> {
    const ask = async (): Promise<Facts | undefined> => {
      const metadata = await this.orthanc.json<Record<string, string>>('GET', `${path}/metadata?expand`);
      return metadata && new Facts(metadata);
    };
    return this.cache.get(path, ask, fresh);
  }

  add(path: string, kind: Kind, value: string, until?: number): Promise<void> {
    return this.put(path, { kind, value, until }, true);
  }

  remove(path: string, kind: Kind, value: string): Promise<void> {
    return this.put(path, { kind, value }, false);
  }

  forget(): void {
    this.cache.clear();
  }

  /** Writes until reading shows that it has taken. */
  private put(path: string, fact: Fact, present: boolean): Promise<void> {
    const slot = `${path}/metadata/${slotOf(fact.kind, fact.value)}`;
    const same = ({ kind, value }: Fact): boolean => kind === fact.kind && value === fact.value;
    return this.turns.take(slot, async () => {
      for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
        const { status, headers, text } = await this.orthanc.ask('GET', slot);
        if (status !== 200 && status !== 404) throw unexpected(status);
        const before = status === 200 ? parseSlot(text) : [];
        if (!before) throw new Refusal(409, "The resource's metadata holds something that this version cannot read.");
        if (before.some(same) === present) {
          await this.read(path, true);
          return;
        }
        const facts = present ? [...before, fact] : before.filter((other) => !same(other));
        // Orthanc wants the revision if CheckRevisions is on, and then answers a lost race with 409.
        const written = await this.orthanc.ask(facts.length ? 'PUT' : 'DELETE', slot, {
          headers: headers.etag ? { 'if-match': headers.etag } : {},
          body: facts.length ? JSON.stringify({ v: 1, facts }) : undefined,
        });
        if (written.status === 404 && present) throw notYours();
        if (![200, 404, 409].includes(written.status)) throw unexpected(written.status);
      }
      throw new Refusal(503, 'The change could not be recorded. Try again.', { 'Retry-After': '1' });
    });
  }
}
