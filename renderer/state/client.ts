/** The typed way to the application's routes. */
import {
  DROP_ROUTE,
  TOKEN_HEADER,
  TOKEN_PARAMETER,
  type ArrayRoutes,
  type Failure,
  type FailureCode,
  type NativeBridge,
  type Routes,
} from '../../shared/api.ts';

export const native = (window as { nfold?: NativeBridge }).nfold;
const token = new URLSearchParams(location.search).get(TOKEN_PARAMETER);

export class RequestFailure extends Error {
  readonly code: FailureCode | 'unreachable';

  constructor(code: FailureCode | 'unreachable', message: string) {
    super(message);
    this.code = code;
  }
}

export function failedWith(error: unknown, code: RequestFailure['code']): error is RequestFailure {
  return error instanceof RequestFailure && error.code === code;
}

async function post(route: string, request: object): Promise<Response> {
  const response = await fetch(`/api/${route}`, {
    method: 'POST',
    headers: { 'content-type': 'application/json', ...(token && { [TOKEN_HEADER]: token }) },
    body: request instanceof File ? request : JSON.stringify(request),
  }).catch(() => {
    throw new RequestFailure(
      'unreachable',
      'Nfold is not answering. If it was stopped, start it again and open the address it prints.',
    );
  });
  if (response.ok) return response;
  const { code, message }: Failure = await response
    .json()
    .catch(() => ({ code: 'internal', message: `Nfold answered with status ${response.status}.` }));
  throw new RequestFailure(code, message);
}

export async function call<Name extends keyof Routes>(
  route: Name,
  request: Routes[Name]['request'],
): Promise<Routes[Name]['response']> {
  return (await post(route, request)).json();
}

/** The path at which the application can read the file. */
export async function sendDropped(file: File): Promise<string> {
  return (await post(`${DROP_ROUTE}?name=${encodeURIComponent(file.name)}`, file)).json();
}

/** Piece by piece where the length is known: joining them at the end would stall the window. */
async function bytesOf(response: Response): Promise<ArrayBuffer> {
  const length = Number(response.headers.get('content-length'));
  if (!length || !response.body) return response.arrayBuffer();
  const bytes = new Uint8Array(length);
  const reader = response.body.getReader();
  for (let filled = 0; ;) {
    const { value } = await reader.read();
    if (!value) return bytes.buffer;
    bytes.set(value, filled);
    filled += value.length;
  }
}

export async function callForArray<Name extends keyof ArrayRoutes>(
  route: Name,
  request: ArrayRoutes[Name]['request'],
  TypedArray: new (bytes: ArrayBuffer) => ArrayRoutes[Name]['response'],
): Promise<ArrayRoutes[Name]['response']> {
  return new TypedArray(await bytesOf(await post(route, request)));
}
