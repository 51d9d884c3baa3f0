import type { Builder } from './builder.js';
import type { Construction } from './construction.js';
import type { Scope } from './scope.js';

/** Gives the value of one point, for the instance that is being built. */
export interface Supplier {
  supply(holder: Construction): unknown;
}

/** A link that hands over the instance itself. Most are, so it is its own supplier, with no closure. */
export interface Dependency extends Supplier {
  readonly target: Builder;
  /** The scope that holds the target's instance, or that a prototype ends with. */
  scopeFor(holder: Construction): Scope;
}

/** There is a class for each kind of target, so that the kind is asked for only once, at boot. */
export function dependOn(target: Builder): Dependency {
  if (target.isPrototype) return new OnPrototype(target);
  return target.permanent ? new OnPermanent(target) : new OnScoped(target);
}

class OnPermanent implements Dependency {
  constructor(readonly target: Builder) {}

  scopeFor(): Scope {
    return this.target.engine.root;
  }

  supply(holder: Construction): unknown {
    return findOrBuild(this.target, this.scopeFor(), holder);
  }
}

class OnScoped implements Dependency {
  constructor(readonly target: Builder) {}

  scopeFor({ scope }: Construction): Scope {
    return this.target.bean.scope === scope.name ? scope : this.target.currentScope();
  }

  supply(holder: Construction): unknown {
    return findOrBuild(this.target, this.scopeFor(holder), holder);
  }
}

class OnPrototype implements Dependency {
  constructor(readonly target: Builder) {}

  scopeFor({ scope }: Construction): Scope {
    return scope;
  }

  supply(holder: Construction): unknown {
    const { target } = this;
    if (holder.parts?.has(this)) return holder.parts.get(this);
    // As a part of its holder, which spares it a construction of its own.
    if (target.simple && target.engine.booted) return target.build(holder);
    return target.engine.assembler.now(target, holder.scope, holder);
  }
}

function findOrBuild(target: Builder, scope: Scope, holder: Construction): unknown {
  const instance = scope.instances[target.slot];
  return instance === undefined ? target.engine.assembler.now(target, scope, holder) : instance;
}
