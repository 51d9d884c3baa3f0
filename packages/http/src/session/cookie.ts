import { parse, serialize } from 'cookie';
import type { FastifyRequest } from 'fastify';
import { randomBytes } from 'node:crypto';
import type { CookieOptions } from './options.js';

const ID = /^[\w-]{43}$/;
const AS_IT_IS = { decode: (value: string): string => value };

/** 256 random bits. */
export function newId(): string {
  return randomBytes(32).toString('base64url');
}

/** Reads and writes the cookie that carries a session's id. */
export class SessionCookie {
  private readonly name: string;
  private readonly secure: boolean | undefined;

  constructor(private readonly options: CookieOptions = {}) {
    this.name = options.name ?? 'sid';
    // Browsers drop such a cookie unless it is Secure.
    const must = options.sameSite === 'none' || /^__(host|secure)-/i.test(this.name);
    this.secure = options.secure ?? (must || undefined);
  }

  /** `undefined` unless it has the form of an id, so nothing else ever reaches a store. */
  read({ headers: { cookie } }: FastifyRequest): string | undefined {
    const id = cookie && parse(cookie, AS_IT_IS)[this.name];
    return id && ID.test(id) ? id : undefined;
  }

  /** The `Set-Cookie` header that gives the browser `id` or, with none, deletes the cookie. */
  write(request: FastifyRequest, id: string | undefined): string {
    const { path = '/', domain, sameSite = 'lax', maxAge } = this.options;
    return serialize(this.name, id ?? '', {
      path,
      domain,
      sameSite,
      httpOnly: true,
      secure: this.secure ?? request.protocol === 'https',
      maxAge: id === undefined ? 0 : maxAge && Math.ceil(maxAge / 1000),
    });
  }
}
