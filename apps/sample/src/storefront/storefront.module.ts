import { Module } from 'beanwire';
import { StorefrontController } from './storefront.controller.js';

@Module({ controllers: [StorefrontController] })
export class StorefrontModule {}
