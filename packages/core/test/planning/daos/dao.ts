import { defineQualifier } from 'beanwire';

export abstract class Dao {}

export const InMemory = defineQualifier('InMemory');

/** What a library that knows nothing of beanwire would offer. */
export const ForeignVendor = (name: string) => Reflect.metadata('orm:vendor', name);
export const Vendor = defineQualifier<string>('Vendor', { metadataKey: 'orm:vendor' });
