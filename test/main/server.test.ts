import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { basename } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { serve } from '../../main/server/serve.ts';
import { TOKEN_HEADER } from '../../shared/api.ts';
import { scratch } from './workbench.ts';

async function startServer(options = {}) {
  const file = scratch();
  mkdirSync(file('window', 'assets'), { recursive: true });
  writeFileSync(file('window', 'index.html'), '<title>Nfold</title>');
  writeFileSync(file('window', 'assets', 'index-1.js'), 'export {};');
  writeFileSync(file('private.txt'), 'private');
  const { address, close } = await serve({ assets: file('window'), ...options });
  onTestFinished(close);
  const { hostname, port, search, searchParams } = new URL(address);
  /** Unlike `fetch`, this sends the path and the Host header as given. */
  const send = (path, headers = {}, body) =>
    new Promise((resolve, reject) => {
      const method = body === undefined ? 'GET' : 'POST';
      request({ hostname, port, path, method, headers, agent: false }, async (response) => {
        resolve({
          status: response.statusCode,
          headers: response.headers,
          body: await text(response),
        });
      })
        .on('error', reject)
        .end(body);
    });
  return { address, port, search, send, token: { [TOKEN_HEADER]: searchParams.get('token') } };
}

test('serves the window on loopback, under a content security policy', async () => {
  const { address, search, send } = await startServer();
  expect(address).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\?token=[0-9a-f]{48}$/);
  const page = await send(`/${search}`);
  expect(page.body).toBe('<title>Nfold</title>');
  expect(page.headers['content-security-policy']).toContain("default-src 'self'");
  expect((await send('/assets/index-1.js')).headers['content-type']).toContain('javascript');
});

test('refuses a missing or wrong token, and a foreign Host or Origin', async () => {
  const { port, send, token } = await startServer();
  const status = async (headers) => (await send('/api/state', headers, '{}')).status;
  expect(await status({ ...token, origin: `http://127.0.0.1:${port}` })).toBe(200);
  expect(await status({ ...token, host: `localhost:${port}` })).toBe(200);
  expect((await send('/')).status).toBe(403);
  for (const headers of [
    {},
    { [TOKEN_HEADER]: '0'.repeat(48) },
    { ...token, host: `localhost.example:${port}` },
    { ...token, origin: 'http://other.example' },
    { ...token, origin: 'http://127.0.0.1:1' },
    { ...token, origin: 'null' },
  ]) {
    expect(await status(headers)).toBe(403);
  }
});

test('serves nothing outside its assets', async () => {
  const { send, token } = await startServer();
  for (const up of ['/..', '/%2e%2e', '/assets/..%2f..', '/assets/..%5c..', '/assets/../..']) {
    const { status, body } = await send(`${up}/private.txt`, token);
    expect([400, 404]).toContain(status);
    expect(body).not.toContain('private');
  }
});

test('takes a dropped file under its own name, and within the limit', async () => {
  const { send, token } = await startServer();
  const drop = (name, headers = token) =>
    send(`/api/drop?name=${encodeURIComponent(name)}`, headers, 'x,y');
  const path = JSON.parse((await drop('a "b".csv')).body);
  expect([basename(path), readFileSync(path, 'utf8')]).toEqual(['a "b".csv', 'x,y']);
  expect((await drop('a.csv', {})).status).toBe(403);
  for (const name of ['', '..', '../a.csv', '..\\a.csv'])
    expect((await drop(name)).status).toBe(400);
  expect((await drop('a.csv', { ...token, 'content-length': 2 ** 32 })).body).toContain('2 GiB');
});

test('names what is wrong with a request', async () => {
  const { send, token } = await startServer();
  const failure = async (name, body, headers) => {
    const response = await send(`/api/${name}`, { ...token, ...headers }, body);
    return `${response.status} ${JSON.parse(response.body).message}`;
  };
  expect(await failure('open', '{')).toMatch(/^400 .*not JSON/);
  expect(await failure('open', '{"paths":[3]}')).toMatch(/^400 request.paths.0: /);
  expect(await failure('result', '{"fitId":"x"}')).toMatch(/^400 .*no such fit/);
  expect(await failure('constructor', '{}')).toMatch(/^404 /);
  expect(await failure('open', '', { 'content-length': 2 ** 30 })).toMatch(/^413 .*limit/);
});

test('says why it cannot start', async () => {
  const { port } = await startServer();
  await expect(serve({ port: Number(port) })).rejects.toThrow(`Port ${port} is in use`);
  await expect(serve({ file: scratch()('absent.nfold') })).rejects.toThrow(/absent.nfold.*no such/);
});

test('opens and fits an example', async () => {
  const results = [];
  const { send, token } = await startServer({
    example: 'spline',
    onFit: (result) => results.push(result),
  });
  const { project } = JSON.parse((await send('/api/state', token, '{}')).body);
  expect(project.modified).toBe(false);
  expect(project.scans[0].fits).toMatchObject([{ status: 'converged', rms: results[0].rms }]);
});
