import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { createHandler } from '../../main/application/handler.ts';
import { Session } from '../../main/application/session.ts';
import { forkSolver } from '../../main/jobs/solver-process.ts';

/** Names files in a folder that goes when the test ends. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'nfold-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return (...parts) => join(folder, ...parts);
}

/** The real solver process, with a record of each one started and of what it was sent. */
export function watchedSolver() {
  const started = [];
  const sent = [];
  const spawn = (listener) => {
    const child = forkSolver(listener);
    started.push(child.pid);
    const send = (request) => {
      sent.push(request);
      return child.send(request);
    };
    return { ...child, send };
  };
  return { spawn, started, sent };
}

/** The application at the address that the desktop host gives it. A failure is thrown. */
export function startApplication(memory = scratch()('state')) {
  const solver = watchedSolver();
  const session = new Session(solver.spawn, memory);
  onTestFinished(() => session.close());
  const handler = createHandler(session, { assets: import.meta.dirname });
  const call = async (name, request = {}) => {
    const body = JSON.stringify(request);
    const response = await handler(
      new Request(`nfold://app/api/${name}`, { method: 'POST', body }),
    );
    if (!response.ok) throw Object.assign(new Error(), await response.json());
    const isJson = response.headers.get('content-type') === 'application/json';
    return isJson ? response.json() : response.arrayBuffer();
  };
  return { call, session, ...solver };
}
