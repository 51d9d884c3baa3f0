import { circularDependency } from '../errors/wiring-problems.js';
import { describeBean } from '../errors/wording.js';
import type { Point } from '../model/point.js';
import type { Report } from '../model/problem.js';
import { isDirect } from './create-beans.js';
import type { PlannedBean } from './planned-bean.js';
import { components } from './graph.js';
import { sortedBy } from './grouping.js';

interface Edge {
  readonly from: PlannedBean;
  readonly point: Point;
  readonly to: PlannedBean;
}

type Edges = Map<PlannedBean, Edge[]>;

/** A dense knot has a cycle for nearly every edge, and listing them all would help nobody. */
const MOST_CYCLES = 10;

/** Marks beans that all hold each other directly as a field cycle, or reports their cycles. */
export function checkCycle(members: readonly PlannedBean[], report: Report): void {
  const edges = edgesAmong(members);
  if ([...edges.values()].flat().every(isSettable)) {
    for (const member of members) member.cycle = members;
    return;
  }
  // Each report names the edge to make lazy. What is still a cycle without it is reported too.
  for (let count = 0; count < MOST_CYCLES; count++) {
    const cycle = findCycle(edges);
    if (!cycle) return;
    const steps = cycle.map(({ from, point }) => ({ consumer: from.definition, point }));
    report.problem(circularDependency(steps));
    const { from, point } = cycle[0]!;
    const others = edges.get(from)!.filter((edge) => edge.point !== point);
    edges.set(from, others);
  }
}

/** Whether the edge can be filled in once both of its beans exist. */
function isSettable({ from, point }: Edge): boolean {
  const isClass = from.definition.blueprint.source.kind === 'class';
  return isClass && from.scope === 'singleton' && point.site.kind === 'field';
}

function canBeLazy({ point: { site } }: Edge): boolean {
  return site.kind === 'parameter' || site.kind === 'field' || site.kind === 'entry';
}

/** Sorted by name throughout, so that the order of registration does not change a report. */
function edgesAmong(members: readonly PlannedBean[]): Edges {
  const nameOf = ({ definition }: PlannedBean): string =>
    `${describeBean(definition)} ${definition.baseName}`;
  const edges: Edges = new Map(sortedBy(members, nameOf).map((member) => [member, []]));
  for (const [from, own] of edges) {
    for (const { point, links } of from.injections) {
      const held = links.filter((link) => isDirect(link) && edges.has(link.bean));
      for (const { bean: to } of sortedBy(held, ({ bean }) => nameOf(bean)))
        own.push({ from, point, to });
    }
  }
  return edges;
}

/** A shortest cycle through the first edge that cannot be in one, starting at the edge to change. */
function findCycle(edges: Edges): Edge[] | undefined {
  const knots = components(edges.keys(), (bean) => edges.get(bean)!.map(({ to }) => to));
  const knotOf = new Map(knots.flatMap((knot) => knot.map((bean) => [bean, knot] as const)));
  const first = [...edges.values()]
    .flat()
    .find((edge) => !isSettable(edge) && knotOf.get(edge.from) === knotOf.get(edge.to));
  if (!first) return undefined;

  const reachedBy = new Map([[first.to, first]]);
  for (const bean of reachedBy.keys()) {
    for (const edge of edges.get(bean)!) if (!reachedBy.has(edge.to)) reachedBy.set(edge.to, edge);
  }
  const back: Edge[] = [];
  for (let edge = reachedBy.get(first.from)!; edge !== first; edge = reachedBy.get(edge.from)!)
    back.push(edge);
  const cycle = [first, ...back.toReversed()];
  const start = Math.max(0, cycle.findIndex(canBeLazy));
  return [...cycle.slice(start), ...cycle.slice(0, start)];
}
