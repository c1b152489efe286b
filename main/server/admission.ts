/** Keeps web pages and the computer's other users away from the loopback host. */
import { timingSafeEqual } from 'node:crypto';
import { TOKEN_HEADER, TOKEN_PARAMETER } from '../../shared/api.ts';
import { Refusal } from '../jobs/refusal.ts';

/** Any port, so that an SSH tunnel works; any other name may be an attacker's, pointed at us. */
const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost)(:\d+)?$/;
/** The window's scripts, styles and fonts: a page cannot add a token to them, and they hold no secret. */
const PUBLIC_PATH = /^\/assets\/[\w-][\w.-]*$/;

function matches(given: string, token: string): boolean {
  const [a, b] = [Buffer.from(given), Buffer.from(token)];
  return a.length === b.length && timingSafeEqual(a, b);
}

export function admitOnly(token: string): (request: Request) => void {
  return ({ headers, method, url }) => {
    const host = headers.get('host') ?? '';
    if (!LOOPBACK_HOST.test(host)) {
      throw new Refusal('forbidden', 'Nfold answers only at 127.0.0.1 or localhost.');
    }
    const origin = headers.get('origin');
    // Under a strict referrer policy, some browsers withhold even the window's own origin.
    const withheld = origin === 'null' && headers.get('sec-fetch-site') === 'same-origin';
    if (origin !== null && origin !== `http://${host}` && !withheld) {
      throw new Refusal('forbidden', 'Nfold answers only its own window.');
    }
    const { pathname, searchParams } = new URL(url);
    if (method === 'GET' && PUBLIC_PATH.test(pathname)) return;
    if (!matches(headers.get(TOKEN_HEADER) ?? searchParams.get(TOKEN_PARAMETER) ?? '', token)) {
      throw new Refusal(
        'forbidden',
        'The token is missing or out of date. Open the full address that Nfold printed.',
      );
    }
  };
}
