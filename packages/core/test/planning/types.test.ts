// The compiler is the judge here: test/builds/types.test.ts has it check this file.
import { provide, token, type Container } from 'beanwire';
import { expect, expectTypeOf, it } from 'vitest';
import { boot } from './boot.js';

const PORT = token<number>('PORT');
const URL = token<string>('URL');
abstract class Mailer {
  abstract send(): void;
}

it('infers what a lookup gives', async () => {
  const container: Container = await boot([provide(PORT, { useValue: 80 })]);
  expectTypeOf(container.get(PORT)).toEqualTypeOf<number>();
  expectTypeOf(container.getAll(Mailer)).toEqualTypeOf<Mailer[]>();
  expectTypeOf(await container.resolve(PORT)).toEqualTypeOf<number>();
  expect(container.get(PORT)).toBe(80);
});

it("infers a factory's arguments from its inject list", async () => {
  const url = provide(URL, {
    inject: [PORT, { token: Mailer, all: true }, { token: () => Mailer, optional: true }],
    useFactory: async (port, all, maybe) => {
      expectTypeOf(port).toEqualTypeOf<number>();
      expectTypeOf(all).toEqualTypeOf<Mailer[]>();
      expectTypeOf(maybe).toEqualTypeOf<Mailer | undefined>();
      return `:${port}`;
    },
  });
  expect((await boot([url, provide(PORT, { useValue: 80 })])).get(URL)).toBe(':80');
});

export const acceptedByTheCompiler = [
  // A factory need not take everything that is injected.
  provide(URL, { inject: [PORT, Mailer], useFactory: (port) => `:${port}` }),
];

export const refusedByTheCompiler = [
  // @ts-expect-error a string is not a number
  provide(PORT, { useValue: '80' }),
  // @ts-expect-error the factory's argument is a number
  provide(URL, { inject: [PORT], useFactory: (port: string) => port }),
  // @ts-expect-error nothing is injected for the argument
  provide(URL, { useFactory: (port: number) => `${port}` }),
  // @ts-expect-error the factory must return a string
  provide(URL, { useFactory: () => 80 }),
  // @ts-expect-error the class has no send()
  provide(Mailer, { useClass: class {} }),
  // @ts-expect-error the target is a string
  provide(PORT, { useExisting: URL }),
];
