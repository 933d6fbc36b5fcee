import { once } from 'node:events';
import { request } from 'node:http';
import { afterAll, beforeAll, expect, test } from 'vitest';
import WebSocket from 'ws';
import { cli, scratchFolder, startCli } from '../support/cli.ts';

const scratch = scratchFolder();
let host, url;

beforeAll(async () => {
  host = startCli(['serve', '--project', scratch.path('p.base')], {
    env: { ...process.env, BASE_HTA_HOME: scratch.folder },
  });
  url = new URL((await host.waitFor('stdout', /http:\S+(?=\n)/))[0]);
});

afterAll(async () => {
  host.child.kill('SIGINT');
  expect((await host.exited).status).toBe(0);
  scratch.remove();
});

async function get(path, headers = {}) {
  const [response] = await once(request({ host: url.hostname, port: url.port, path, headers }).end(), 'response');
  return { status: response.statusCode, headers: response.headers, body: (await response.toArray()).join('') };
}

const connect = (search, options) => new WebSocket(`ws://${url.host}/socket${search}`, options);

test('it serves the app on loopback, under a policy without eval', async () => {
  expect(url.hostname).toBe('127.0.0.1');
  const { status, headers, body } = await get(`/${url.search}`);
  expect(status).toBe(200);
  expect(headers['content-security-policy']).toContain("script-src 'self';");
  const script = /src="([^"]+\.js)"/.exec(body)[1];
  expect((await get(script)).status).toBe(200);
  expect((await get(script.replace(/assets.*/, 'assets/..%2F..%2Fnode%2Fcli.js'))).status).toBe(404);
  expect((await get(script.replace(/^\/\w+/, ''))).status).toBe(403);
});

test('it refuses a missing or wrong token, and a foreign Origin or Host', async () => {
  const foreign = [{ origin: 'http://other.invalid' }, { origin: 'null' }, { host: `other.invalid:${url.port}` }];
  for (const path of ['/', '/?token=', `/?token=${'0'.repeat(48)}`, '//']) expect((await get(path)).status).toBe(403);
  for (const headers of foreign) expect((await get(`/${url.search}`, headers)).status).toBe(403);
  for (const [search, headers] of [
    ['', { origin: url.origin }],
    [url.search, {}],
    ...foreign.map((one) => [url.search, { origin: url.origin, ...one }]),
  ]) {
    await expect(once(connect(search, { headers }), 'open')).rejects.toThrow(/403/);
  }
});

test('it drops a client that sends nonsense, and serves the next', async () => {
  const first = connect(url.search, { origin: url.origin });
  await once(first, 'open');
  first.send('nonsense');
  expect((await once(first, 'close'))[0]).toBe(1003);
  const second = connect(url.search, { origin: url.origin });
  expect(String((await once(second, 'message'))[0])).toContain('"name":"p"');
  second.close();
});

test('a port that is taken is bad input', () => {
  expect(cli(['serve', '--port', url.port])).toMatchObject({ status: 2, stderr: expect.stringContaining('is taken') });
});
