import { createRemoteJWKSet, errors, jwtVerify, type JWTPayload, type JWTVerifyGetKey } from 'jose';
import { LRUCache } from 'lru-cache';
import type { Config } from '../config/schema.js';
import { badToken, Refusal } from '../http/refusal.js';
import { userId, type Account } from './caller.js';
import { combineRoles } from './roles.js';

type Settings = NonNullable<Config['oidc']>;

/** None with a shared key, for which a public key could be passed off. */
const ALGORITHMS = ['RS', 'PS', 'ES'].flatMap((family) => [256, 384, 512].map((bits) => family + bits)).concat('EdDSA');

/** Milliseconds. */
const PROVIDER_TIMEOUT = 5000;
const REUSE = 60_000;

/** Seconds by which the provider's clock may be ahead. It does not extend a token's life. */
const CLOCK_SKEW = 30;

const member = (parent: unknown, name: string): unknown => (Object(parent) as Record<string, unknown>)[name];

const texts = (list: unknown): string[] => [list].flat().filter((each) => typeof each === 'string');

function rolesIn(claims: JWTPayload, { audience, rolesClaim }: Settings): string[] {
  if (rolesClaim) return texts(claims[rolesClaim] ?? rolesClaim.split('.').reduce(member, claims));
  return [claims.realm_access, member(claims.resource_access, audience)].flatMap((access) =>
    texts(member(access, 'roles')),
  );
}

async function discover({ issuer, jwksUri }: Settings): Promise<JWTVerifyGetKey> {
  if (!jwksUri) {
    const url = `${issuer.replace(/\/$/, '')}/.well-known/openid-configuration`;
    const found: unknown = await (await fetch(url, { signal: AbortSignal.timeout(PROVIDER_TIMEOUT) })).json();
    if (member(found, 'issuer') !== issuer) throw new Error('The provider names another issuer');
    jwksUri = String(member(found, 'jwks_uri'));
  }
  return createRemoteJWKSet(new URL(jwksUri), { timeoutDuration: PROVIDER_TIMEOUT });
}

/** Turns an OpenID Connect provider's access tokens into users. */
export class Users {
  private keys?: Promise<JWTVerifyGetKey>;
  private readonly verified = new LRUCache<string, Account>({ max: 5000, ttl: REUSE });

  constructor(
    private readonly settings: Settings,
    private readonly roles: Config['roles'],
  ) {}

  async identify(token: string): Promise<Account> {
    let user = this.verified.get(token);
    if (!user) this.verified.set(token, (user = await this.verify(token)));
    if (1000 * user.expires <= Date.now()) throw badToken('The token has expired.');
    return user;
  }

  private readonly key: JWTVerifyGetKey = async (header, token) => {
    try {
      this.keys ??= discover(this.settings).catch((error: unknown) => {
        this.keys = undefined;
        throw error;
      });
      return await (
        await this.keys
      )(header, token);
    } catch (error) {
      if (error instanceof errors.JWKSNoMatchingKey || error instanceof errors.JWKSMultipleMatchingKeys) throw error;
      throw new Refusal(503, 'The keys of the sign-in provider cannot be read. Check oidc.issuer and oidc.jwksUri.');
    }
  };

  private async verify(token: string): Promise<Account> {
    const { issuer, audience } = this.settings;
    const options = { issuer, algorithms: ALGORITHMS, requiredClaims: ['exp'], clockTolerance: CLOCK_SKEW };
    const { payload: claims } = await jwtVerify(token, this.key, options).catch((error: unknown) => {
      if (error instanceof Refusal) throw error;
      throw badToken(error instanceof errors.JWTExpired ? 'The token has expired.' : 'The token is not valid.');
    });
    const { sub, aud, azp, typ = 'Bearer', exp } = claims;
    // Keycloak names the client in azp alone, and signs its ID tokens with the same key.
    if (!texts([aud, azp].flat()).includes(audience)) throw badToken('The token is for another application.');
    if (typeof sub !== 'string' || !sub || /^(ID|Refresh|Offline|Logout)$/.test(String(typ)))
      throw badToken("The token is not a user's access token.");
    return {
      kind: 'user',
      id: userId(sub),
      name: texts([claims.name, claims.preferred_username, sub])[0],
      groups: texts(claims.groups),
      expires: exp!,
      ...combineRoles(this.roles, rolesIn(claims, this.settings)),
    };
  }
}
