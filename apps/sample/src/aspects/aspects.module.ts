import { Module } from 'beanwire';
import { CachingAspect } from './cached.js';
import { LoggingAspect } from './logged.js';

@Module({ providers: [CachingAspect, LoggingAspect] })
export class AspectsModule {}
