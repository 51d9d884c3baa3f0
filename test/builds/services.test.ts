import { stripVTControlCharacters } from 'node:util';
import { expect, it } from 'vitest';
import { Project } from './build.js';

it("logs JSON under Fastify's request id, and loads no library that it does not use", async () => {
  const output = await (await new Project('services').compile('tsc')).run();
  const lines = output
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(lines).toContainEqual({ loaded: [] });
  const logged = lines.filter((line) => 'level' in line);
  expect(logged).toMatchObject([
    { msg: 'incoming request', reqId: expect.any(String) },
    { msg: 'hello', reqId: logged[0].reqId, bean: 'helloController' },
    { msg: 'request completed' },
  ]);
  expect(output).not.toContain('s3cret');
});

it('logs readable lines in a terminal, and lets a process with a cron job end once closed', async () => {
  const project = await new Project('services').compile('tsc');
  const output = stripVTControlCharacters(await project.run('main.js', 'terminal', 'cron'));
  expect(output).toMatch(/^\[[\d:.]+\] INFO: hello .*"bean":"helloController"/m);
  expect(output).toContain('{"loaded":["croner","pino-pretty"]}');
  expect(output).not.toContain('s3cret');
});
