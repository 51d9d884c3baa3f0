import { Lazy, Service, type Ref } from 'beanwire';
import { ConflictException } from 'beanwire/http';
import { AuditTrail } from '../audit/audit-trail.js';
import { Database } from '../database/database.js';
import { Transactional } from '../database/transactional.js';
// oxlint-disable-next-line import/no-cycle -- users have groups, and groups have users
import { GroupsService } from './groups.service.js';
import { hashPassword, verifyPassword } from './passwords.js';
import type { Credentials, NewUser, User } from './user.js';

@Service()
export class UsersService {
  constructor(
    private readonly db: Database,
    private readonly audit: AuditTrail,
    @Lazy(() => GroupsService) private readonly groups: Ref<GroupsService>,
  ) {}

  async register({ name, email, password }: NewUser): Promise<User> {
    // Hashing is slow by design, so it is done before the transaction begins.
    const id = await this.insert(name, email, await hashPassword(password));
    this.audit.record(`user ${id} signed up`);
    return { id, name, email, groups: await this.groups.of(id) };
  }

  /** The user whom the credentials prove, if any. */
  async authenticate({ email, password }: Credentials): Promise<User | undefined> {
    const row = await this.db.query
      .selectFrom('users')
      .select(['id', 'passwordHash'])
      .where('email', '=', email)
      .executeTakeFirst();
    const matches = await verifyPassword(password, row?.passwordHash);
    return row && matches ? this.find(row.id) : undefined;
  }

  async find(id: number): Promise<User | undefined> {
    const row = await this.db.query
      .selectFrom('users')
      .select(['id', 'name', 'email'])
      .where('id', '=', id)
      .executeTakeFirst();
    return row && { ...row, groups: await this.groups.of(id) };
  }

  @Transactional()
  private async insert(name: string, email: string, passwordHash: string): Promise<number> {
    const row = await this.db.query
      .insertInto('users')
      .values({ name, email, passwordHash })
      .onConflict((conflict) => conflict.column('email').doNothing())
      .returning('id')
      .executeTakeFirst();
    if (!row) throw new ConflictException('That email address already has an account.');
    await this.groups.join('customers', row.id);
    return row.id;
  }
}
