import { Container, Inject, Injectable, PostConstruct, type ConfigOf } from 'beanwire';
import { ConflictException } from 'beanwire/http';
import { ADMIN } from '../settings.js';
import { GroupsService } from '../users/groups.service.js';
import type { Credentials } from '../users/user.js';
import { UsersService } from '../users/users.service.js';

/** The shop has no admin until whoever runs it names one in the settings. */
@Injectable()
export class FirstAdmin {
  constructor(
    @Inject(ADMIN) private readonly settings: ConfigOf<typeof ADMIN>,
    private readonly users: UsersService,
    private readonly groups: GroupsService,
    private readonly container: Container,
  ) {}

  @PostConstruct()
  async ensure(): Promise<void> {
    const { ADMIN_EMAIL: email, ADMIN_PASSWORD: password } = this.settings;
    if (email === undefined || password === undefined) return;
    // There is no request at boot, and the services write to the request's audit trail.
    await this.container.runInScope('request', () => this.appoint({ email, password }));
  }

  private async appoint(credentials: Credentials): Promise<void> {
    try {
      await this.users.register({ name: 'Admin', ...credentials });
    } catch (error) {
      if (!(error instanceof ConflictException)) throw error;
    }
    // Anyone can sign up with any address, so the address alone must not make an admin.
    const user = await this.users.authenticate(credentials);
    if (!user) throw new Error('ADMIN_EMAIL has an account whose password is not ADMIN_PASSWORD.');
    await this.groups.join('admins', user.id);
  }
}
