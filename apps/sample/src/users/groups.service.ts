import { Lazy, Service, type Ref } from 'beanwire';
import { NotFoundException } from 'beanwire/http';
import { AuditTrail } from '../audit/audit-trail.js';
import { Database } from '../database/database.js';
import { Group } from './user.js';
// oxlint-disable-next-line import/no-cycle -- users have groups, and groups have users
import { UsersService } from './users.service.js';

@Service()
export class GroupsService {
  constructor(
    private readonly db: Database,
    private readonly audit: AuditTrail,
    // With `() =>` and `Ref` on both sides, either file may be imported first.
    @Lazy(() => UsersService) private readonly users: Ref<UsersService>,
  ) {}

  async of(userId: number): Promise<Group[]> {
    const rows = await this.db.query
      .selectFrom('memberships')
      .select('groupName')
      .where('userId', '=', userId)
      .orderBy('groupName')
      .execute();
    return rows.map((row) => Group.parse(row.groupName));
  }

  async join(group: Group, userId: number): Promise<void> {
    const user = await this.users.find(userId);
    if (!user) throw new NotFoundException(`There is no user ${userId}.`);
    if (user.groups.includes(group)) return;
    await this.db.query
      .insertInto('memberships')
      .values({ userId, groupName: group })
      .onConflict((conflict) => conflict.doNothing())
      .execute();
    this.audit.record(`user ${userId} joined ${group}`);
  }
}
