import { Module } from 'beanwire';
import { SessionStorage } from './session-storage.js';

@Module({ providers: [SessionStorage], exports: [SessionStorage] })
export class SessionsModule {}
