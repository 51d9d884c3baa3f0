import { compact } from '../model/compact.js';
import { ownGetter } from '../model/own-getter.js';
import type { Definition } from '../model/definition.js';
import type { Bean, Injection, Link } from '../model/plan.js';
import type { ScopeName } from '../model/scope.js';

export interface PlannedInjection extends Injection {
  readonly links: readonly PlannedLink[];
}

export interface PlannedLink extends Link {
  readonly bean: PlannedBean;
}

const UNLINKED: readonly never[] = [];

/**
 * A bean while the planner is still deciding about it. Planning and building mostly follow its
 * `links`, so injections that would only restate them are made when something asks.
 */
export class PlannedBean implements Bean {
  readonly name: string;
  readonly scope: ScopeName;
  declare readonly injections: readonly PlannedInjection[];
  links: readonly PlannedLink[] = UNLINKED;
  positional = false;
  rank = -1;
  cycle: readonly Bean[] | undefined = undefined;
  eager = false;
  awaits = false;
  #injections: readonly PlannedInjection[] | undefined;
  #directLink: PlannedLink | undefined;

  constructor(
    readonly definition: Definition,
    readonly container: number,
  ) {
    this.name = definition.name;
    this.scope = definition.scope;
    PlannedBean.#addInjections(this);
  }

  /** The link that its consumers share if they hold it directly, and not through an alias. */
  directLink(): PlannedLink {
    return (this.#directLink ??= { bean: this, name: this.name, access: 'direct' });
  }

  inject(injections: readonly PlannedInjection[]): void {
    this.#injections = injections;
    const links: PlannedLink[] = [];
    injections.forEach((one) => one.links.forEach((link) => links.push(link)));
    this.links = compact(links);
    this.positional = injections.every(isArgument);
  }

  /** `inject`, for a bean whose points each hold one of `links`, as an argument of its constructor. */
  injectArguments(links: readonly PlannedLink[]): void {
    this.links = links;
    this.positional = true;
  }

  static readonly #addInjections = ownGetter<PlannedBean>('injections', function () {
    const { points } = this.definition.blueprint;
    return (this.#injections ??= this.links.map((link, index) => ({
      point: points[index]!,
      links: [link],
    })));
  });
}

function isArgument({ point, links }: Injection): boolean {
  return point.site.kind === 'parameter' && point.shape === 'one' && links[0]?.access === 'direct';
}
