import http, { type IncomingHttpHeaders, type IncomingMessage, type OutgoingHttpHeaders } from 'node:http';
import https from 'node:https';
import type { Socket } from 'node:net';
import { Readable } from 'node:stream';
import { urlToHttpOptions } from 'node:url';
import type { Config } from '../config/schema.js';
import { Refusal } from '../http/refusal.js';

export interface Sending {
  headers?: OutgoingHttpHeaders;
  body?: string | Buffer | Readable;
}

export interface Answer {
  status: number;
  headers: IncomingHttpHeaders;
  text: string;
}

/** Milliseconds. Orthanc closes a connection after one idle second, for which Node would not keep it at all. */
const IDLE = 600;

function agentFor(Agent: typeof http.Agent): http.Agent {
  return Object.assign(new Agent({ keepAlive: true }), {
    keepSocketAlive: (socket: Socket) => Boolean(socket.unref().setTimeout(IDLE)),
  });
}

export const unexpected = (status: number): Refusal =>
  new Refusal(502, `Orthanc gave an unexpected answer (HTTP ${status}).`);

export function parseAnswer<Value>({ status, text }: Answer): Value {
  try {
    return JSON.parse(text) as Value;
  } catch {
    throw unexpected(status);
  }
}

/** Requests to Orthanc, with the companion's own credentials. A failure is thrown as a 502 or 504. */
export class OrthancClient {
  /** The Authorization header that it sends. */
  readonly credentials?: string;

  private readonly transport: typeof http | typeof https;
  private readonly options: http.RequestOptions;
  private readonly prefix: string;

  constructor({ url, username, password, timeoutSeconds }: Config['orthanc']) {
    const address = new URL(url);
    const { protocol, hostname, port } = urlToHttpOptions(address);
    this.transport = protocol === 'https:' ? https : http;
    this.options = { protocol, hostname, port, agent: agentFor(this.transport.Agent), timeout: 1000 * timeoutSeconds };
    this.prefix = address.pathname.replace(/\/$/, '');
    if (username) this.credentials = `Basic ${Buffer.from(`${username}:${password}`).toString('base64')}`;
  }

  /** Resolves when the answer starts. `path` is encoded. */
  send(method: string, path: string, sending: Sending = {}): Promise<IncomingMessage> {
    const { body } = sending;
    const streamed = body instanceof Readable;
    const headers = { ...sending.headers, ...(this.credentials && { authorization: this.credentials }) };
    // A stream cannot be sent again, so it gets a connection that cannot have gone stale.
    const options = { ...this.options, ...(streamed && { agent: false }), method, path: this.prefix + path, headers };
    return new Promise((resolve, reject) => {
      let answered = false;
      const request = this.transport.request(options, (response) => {
        answered = true;
        if (response.statusCode !== 401) return resolve(response);
        response.resume();
        reject(new Refusal(502, 'Orthanc refuses the companion. Check orthanc.username and orthanc.password.'));
      });
      request.on('timeout', () => request.destroy(new Refusal(504, 'Orthanc did not answer in time.')));
      request.on('error', (error: NodeJS.ErrnoException) => {
        if (answered) return;
        if (error instanceof Refusal) reject(error);
        else if (request.reusedSocket && /^(ECONNRESET|EPIPE)$/.test(error.code ?? ''))
          resolve(this.send(method, path, sending));
        else reject(new Refusal(502, `Orthanc cannot be reached (${error.code}).`));
      });
      if (!streamed) {
        request.end(body);
        return;
      }
      body.on('error', () => request.destroy(new Refusal(400, 'The request was cut short.'))).pipe(request);
    });
  }

  async ask(method: string, path: string, sending?: Sending): Promise<Answer> {
    const response = await this.send(method, path, sending);
    const chunks = (await response.toArray().catch(() => {
      throw new Refusal(502, "Orthanc's answer was cut short.");
    })) as Buffer[];
    return { status: response.statusCode!, headers: response.headers, text: Buffer.concat(chunks).toString() };
  }

  /** Undefined if Orthanc has no such thing. */
  async json<Value>(method: string, path: string, body?: string): Promise<Value | undefined> {
    const answer = await this.ask(method, path, { body });
    if (answer.status === 404) return undefined;
    if (answer.status !== 200) throw unexpected(answer.status);
    return parseAnswer<Value>(answer);
  }
}
