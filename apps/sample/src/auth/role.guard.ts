import { applyDecorators, Injectable, type Decorator } from 'beanwire';
import { SetMetadata, UseGuards, type CanActivate, type ExecutionContext } from 'beanwire/http';
import type { Group } from '../users/user.js';
import { AuthService } from './auth.service.js';

const ROLE = Symbol('role');

/** Keeps a controller, or one route, for the members of a group. */
export function Role(group: Group): Decorator {
  return applyDecorators(SetMetadata(ROLE, group), UseGuards(RoleGuard));
}

/** Answers a stranger with 401, and a user outside the group with 403. */
@Injectable()
export class RoleGuard implements CanActivate {
  constructor(private readonly auth: AuthService) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const { groups } = await this.auth.requireUser();
    return groups.some((group) => group === context.getMetadata(ROLE));
  }
}
