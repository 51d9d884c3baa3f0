import { ApiDoc, Body, Controller, Get, HttpCode, Post, ResponseSchema } from 'beanwire/http';
import { z } from 'zod';
import { AuthService } from '../auth/auth.service.js';
import { Credentials, NewUser, User } from '../users/user.js';

@Controller('api/account')
export class AccountController {
  constructor(private readonly auth: AuthService) {}

  @Get()
  @ApiDoc('Who is signed in')
  @ResponseSchema(z.object({ user: User.nullable() }))
  async show(): Promise<{ user: User | null }> {
    return { user: (await this.auth.currentUser()) ?? null };
  }

  @Post('sign-up')
  @ApiDoc({ summary: 'Open an account, and sign in', responses: { 409: 'The address is taken' } })
  @ResponseSchema(User)
  signUp(@Body(NewUser) newUser: NewUser): Promise<User> {
    return this.auth.signUp(newUser);
  }

  @Post('sign-in')
  @ApiDoc({ summary: 'Sign in', responses: { 401: 'Wrong address or password' } })
  @HttpCode(200)
  @ResponseSchema(User)
  signIn(@Body(Credentials) credentials: Credentials): Promise<User> {
    return this.auth.signIn(credentials);
  }

  @Post('sign-out')
  @ApiDoc('End the session')
  @HttpCode(204)
  signOut(): Promise<void> {
    return this.auth.signOut();
  }
}
