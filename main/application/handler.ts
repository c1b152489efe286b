/** The whole application as one `Request -> Response` function, which either host mounts. */
import { type Context, Hono } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import type { ContentfulStatusCode } from 'hono/utils/http-status';
import { DROP_ROUTE, type FailureCode } from '../../shared/api.ts';
import { InputError } from '../../shared/errors.ts';
import { failureOf, isForeseen } from '../jobs/refusal.ts';
import { assetResponse } from './assets.ts';
import { type Handler, routes } from './routes.ts';
import type { Session } from './session.ts';

const REQUEST_MEBIBYTES = 1;

const statuses: Record<FailureCode, ContentfulStatusCode> = {
  input: 400,
  forbidden: 403,
  cancelled: 409,
  busy: 409,
  unsaved: 409,
  exists: 409,
  internal: 500,
};

const safetyHeaders = {
  'content-security-policy': [
    "default-src 'self'",
    "img-src 'self' data: blob:",
    "font-src 'self' data:",
    "style-src 'self' 'unsafe-inline'",
    "object-src 'none'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join('; '),
  'cross-origin-resource-policy': 'same-origin',
  'referrer-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
  'cache-control': 'no-store',
};

export interface HandlerOptions {
  /** The folder of the built window. */
  assets: string;
  /** Throws to turn a request away. */
  admit?(request: Request): void;
}

/** Within JSON, a typed array travels as a plain one. */
function plainArrays(_key: string, value: unknown): unknown {
  return ArrayBuffer.isView(value) ? Array.from(value as Float64Array) : value;
}

async function respond(
  context: Context,
  session: Session,
  { schema, answer }: Handler<unknown, unknown>,
): Promise<Response> {
  const body: unknown = await context.req.json().catch(() => {
    throw new InputError('The request is not JSON.');
  });
  const request = schema.safeParse(body);
  if (!request.success) {
    const [{ path, message }] = request.error.issues;
    throw new InputError(`${['request', ...path].join('.')}: ${message}`);
  }
  const response = await answer(session, request.data);
  if (ArrayBuffer.isView(response)) {
    const { buffer, byteOffset, byteLength } = response as ArrayBufferView<ArrayBuffer>;
    const bytes = new Uint8Array(buffer, byteOffset, byteLength);
    return context.body(bytes, 200, { 'content-type': 'application/octet-stream' });
  }
  const json = JSON.stringify(response, plainArrays);
  return context.body(json, 200, { 'content-type': 'application/json' });
}

export function createHandler(
  session: Session,
  { assets, admit }: HandlerOptions,
): (request: Request) => Response | Promise<Response> {
  const application = new Hono();
  application.use(async (context, next) => {
    for (const [name, value] of Object.entries(safetyHeaders)) context.header(name, value);
    admit?.(context.req.raw);
    await next();
  });
  application.post(`/api/${DROP_ROUTE}`, async (context) =>
    context.json(await session.dropped.receive(context.req.query('name') ?? '', context.req.raw)),
  );
  const message = `The request is larger than the limit of ${REQUEST_MEBIBYTES} MiB.`;
  application.use(
    bodyLimit({
      maxSize: REQUEST_MEBIBYTES * 2 ** 20,
      onError: (context) => context.json({ code: 'input', message }, 413),
    }),
  );
  for (const [name, handler] of Object.entries<Handler<unknown, unknown>>(routes)) {
    application.post(`/api/${name}`, (context) => respond(context, session, handler));
  }
  application.get('*', (context) => assetResponse(context, assets));
  application.notFound((context) =>
    context.json({ code: 'input', message: 'Nfold has nothing at this address.' }, 404),
  );
  application.onError((error, context) => {
    if (!isForeseen(error)) console.error(error);
    const failure = failureOf(error);
    return context.json(failure, statuses[failure.code]);
  });
  return (request) => application.fetch(request);
}
