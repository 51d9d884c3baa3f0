// Sorts the samples of V8's CPU profile by whose code was running.
import { readFileSync } from 'node:fs';
import type { Profiler, Runtime } from 'node:inspector';
import { SourceMap, type SourceMapping, type SourceMapPayload } from 'node:module';

export const OWNERS = {
  beanwire: "beanwire's container and routing",
  called: 'Node, called by them',
  tuning: "beanwire's tuning of Node's server",
  app: "the app's own code",
  packages: 'Fastify and other packages',
  collector: 'garbage collection',
  node: 'the rest of Node, and the kernel',
} as const;

type Owner = keyof typeof OWNERS;

const TUNING = /\/server\/(?:incoming-message|server-response)\.ts$/;

/** In percent of the samples in which the server was not idle. */
export function sharesOf({ nodes }: Profiler.Profile): Record<Owner, number> {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const hits = { beanwire: 0, called: 0, tuning: 0, app: 0, packages: 0, collector: 0, node: 0 };
  const count = (id: number, caller: Owner): void => {
    const { callFrame, hitCount = 0, children = [] } = byId.get(id)!;
    if (callFrame.functionName === '(idle)') return;
    const owner = ownerOf(callFrame, caller);
    hits[owner] += hitCount;
    for (const child of children) count(child, owner);
  };
  count(nodes[0]!.id, 'node');

  const total = Object.values(hits).reduce((sum, some) => sum + some);
  if (hits.beanwire === 0) throw new Error('The profile has no sample of beanwire.');
  for (const owner of Object.keys(hits) as Owner[]) hits[owner] *= 100 / total;
  return hits;
}

function ownerOf(frame: Runtime.CallFrame, caller: Owner): Owner {
  const { url, functionName } = frame;
  if (functionName === '(garbage collector)') return 'collector';
  if (url.includes('/dist/bundle/')) return TUNING.test(sourceOf(frame)) ? 'tuning' : 'beanwire';
  if (url.includes('/node_modules/')) return 'packages';
  if (url.includes('/contenders/')) return 'app';
  if (url.startsWith('beanwire:')) return 'beanwire';
  return caller === 'beanwire' || caller === 'called' ? 'called' : 'node';
}

const maps = new Map<string, SourceMap>();

/** The file that a function of beanwire's bundle came from. */
function sourceOf({ url, lineNumber, columnNumber }: Runtime.CallFrame): string {
  if (!maps.has(url)) {
    const payload = JSON.parse(readFileSync(new URL(`${url}.map`), 'utf8')) as SourceMapPayload;
    maps.set(url, new SourceMap(payload));
  }
  const entry: Partial<SourceMapping> = maps.get(url)!.findEntry(lineNumber, columnNumber);
  return entry.originalSource ?? '';
}
