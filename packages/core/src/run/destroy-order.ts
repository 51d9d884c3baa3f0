import type { Bean, Plan } from '../model/plan.js';
import { isPermanent } from '../model/scope.js';
import type { Disposal } from './disposal.js';

/**
 * Beans end in the reverse of their creation, with one exception: a bean that was reached late,
 * through a proxy or a provider, must still outlive the beans that use it.
 */
export class DestroyOrder {
  private consumers: Bean[][] | undefined = undefined;
  private readonly users = new Map<Bean, Set<Bean>>();

  constructor(private readonly plan: Plan) {}

  /** Where `bean` belongs in a list that is emptied from its end. */
  placeOf(bean: Bean, disposals: readonly Disposal[]): number {
    const users = this.usersOf(bean);
    // In a lazy cycle each bean uses the other, and rank decides.
    const first = disposals.findIndex(({ anchor }) => anchor.rank > bean.rank && users.has(anchor));
    return first < 0 ? disposals.length : first;
  }

  consumersOf(bean: Bean): readonly Bean[] {
    if (!this.consumers) {
      this.consumers = this.plan.beans.map(() => []);
      for (const consumer of this.plan.beans) {
        for (const link of consumer.links) this.consumers[link.bean.rank]!.push(consumer);
      }
    }
    return this.consumers[bean.rank]!;
  }

  private usersOf(bean: Bean): Set<Bean> {
    let users = this.users.get(bean);
    if (users) return users;
    users = new Set(this.consumersOf(bean));
    for (const user of users) for (const consumer of this.consumersOf(user)) users.add(consumer);
    if (!isPermanent(bean.scope)) this.users.set(bean, users);
    return users;
  }
}
