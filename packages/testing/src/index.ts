export {
  Test,
  type ModuleOverride,
  type ProviderOverride,
  type TestingModuleBuilder,
} from './testing-module-builder.js';
export type { TestingModule } from './testing-module.js';
