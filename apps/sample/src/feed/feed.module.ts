import { Module } from 'beanwire';
import { FeedGateway } from './feed.gateway.js';

@Module({ controllers: [FeedGateway] })
export class FeedModule {}
