import { Service } from 'beanwire';
import { Session, UnauthorizedException } from 'beanwire/http';
import { AuditTrail } from '../audit/audit-trail.js';
import type { Credentials, NewUser, User } from '../users/user.js';
import { UsersService } from '../users/users.service.js';
import { Identity } from './identity.js';

@Service()
export class AuthService {
  constructor(
    private readonly users: UsersService,
    private readonly session: Session,
    private readonly identity: Identity,
    private readonly audit: AuditTrail,
  ) {}

  async signUp(newUser: NewUser): Promise<User> {
    return this.become(await this.users.register(newUser));
  }

  async signIn(credentials: Credentials): Promise<User> {
    const user = await this.users.authenticate(credentials);
    if (user) return this.become(user);
    this.audit.record('sign-in refused');
    throw new UnauthorizedException('The email address or the password is wrong.');
  }

  /** Ends the session, and with it the cart. */
  async signOut(): Promise<void> {
    const { userId } = this.identity;
    await this.session.invalidate();
    if (userId !== undefined) this.audit.record(`user ${userId} signed out`);
  }

  async currentUser(): Promise<User | undefined> {
    const { userId } = this.identity;
    return userId === undefined ? undefined : this.users.find(userId);
  }

  async requireUser(): Promise<User> {
    const user = await this.currentUser();
    if (!user) throw new UnauthorizedException('Sign in first.');
    return user;
  }

  private async become(user: User): Promise<User> {
    // The cart stays, but the id that anyone may have seen before the sign-in stops working.
    await this.session.regenerate();
    this.identity.userId = user.id;
    this.audit.record(`user ${user.id} signed in`);
    return user;
  }
}
