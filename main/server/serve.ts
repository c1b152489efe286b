/** The loopback host: the application, served to a browser on this computer. */
import { getRequestListener } from '@hono/node-server';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { TOKEN_PARAMETER } from '../../shared/api.ts';
import { InputError } from '../../shared/errors.ts';
import type { FitResult } from '../../shared/result.ts';
import type { OpenOptions } from '../../shared/scan-options.ts';
import { createHandler } from '../application/handler.ts';
import { openExample, openFiles } from '../application/open.ts';
import { Session } from '../application/session.ts';
import { forkSolver } from '../jobs/solver-process.ts';
import { RENDERER_FOLDER } from '../locations.ts';
import { admitOnly } from './admission.ts';

const LOOPBACK = '127.0.0.1';

export interface ServeOptions extends OpenOptions {
  /** A project or scan to open. */
  file?: string;
  /** The id of a bundled example to open and fit, where there is no `file`. */
  example?: string;
  /** By default, any free one. */
  port?: number;
  /** Told the example's result. */
  onFit?: (result: FitResult) => void;
  /** The folder of the built window. */
  assets?: string;
}

export interface Served {
  /** With its token. */
  address: string;
  close(): Promise<void>;
}

async function listen(server: Server, port: number): Promise<number> {
  try {
    await once(server.listen(port, LOOPBACK), 'listening');
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code !== 'EADDRINUSE' && code !== 'EACCES') throw error;
    const cause = code === 'EADDRINUSE' ? 'is in use' : 'is closed to this user';
    throw new InputError(`Port ${port} ${cause}. Choose another with --port, or leave it out.`);
  }
  return (server.address() as AddressInfo).port;
}

/** Resolves once the file or example is open; if it cannot be, nothing is left running. */
export async function serve(options: ServeOptions = {}): Promise<Served> {
  const { file, example, port = 0, onFit, assets = RENDERER_FOLDER, ...reading } = options;
  const token = randomBytes(24).toString('hex');
  const session = new Session(forkSolver);
  const handler = createHandler(session, { assets, admit: admitOnly(token) });
  const server = createServer(getRequestListener(handler, { overrideGlobalObjects: false }));
  const close = async (): Promise<void> => {
    server.close();
    server.closeAllConnections();
    await session.close();
  };
  try {
    const address = `http://${LOOPBACK}:${await listen(server, port)}/?${TOKEN_PARAMETER}=${token}`;
    if (file !== undefined) {
      await openFiles(session, { paths: [file], ...reading });
    } else if (example !== undefined) {
      const result = await openExample(session, { id: example });
      if (result) onFit?.(result);
    }
    return { address, close };
  } catch (error) {
    await close();
    throw error;
  }
}
