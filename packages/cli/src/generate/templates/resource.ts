import { singular } from '../name.js';
import type { Files, Subject } from './subject.js';

/** Types that the files use for something else: the item of `posts` cannot be called `Post`. */
const TAKEN =
  /^(Body|Controller|Delete|Get|HttpCode|Map|NotFoundException|Param|Patch|Post|Service)$/;

export function resource(subject: Subject): Files {
  const { className, pascal, kebab } = subject;
  const one = singular(subject);
  const item = TAKEN.test(one.pascal) ? `${one.pascal}Item` : one.pascal;
  const noun = one.words.join(' ');
  const [service, controller] = [`${pascal}Service`, `${pascal}Controller`];

  return {
    [`${kebab}.module.ts`]: `import { Module } from 'beanwire';
import { ${controller} } from './${kebab}.controller.js';
import { ${service} } from './${kebab}.service.js';

@Module({
  controllers: [${controller}],
  providers: [${service}],
  exports: [${service}],
})
export class ${className} {}
`,

    [`${kebab}.schema.ts`]: `import { z } from 'zod';

export const New${item} = z.object({
  name: z.string().trim().min(1).max(200),
});
export type New${item} = z.infer<typeof New${item}>;

export const ${item}Changes = New${item}.partial();
export type ${item}Changes = z.infer<typeof ${item}Changes>;

export interface ${item} extends New${item} {
  id: string;
}
`,

    [`${kebab}.service.ts`]: `import { randomUUID } from 'node:crypto';
import { Service } from 'beanwire';
import { NotFoundException } from 'beanwire/http';
import type { ${item}, ${item}Changes, New${item} } from './${kebab}.schema.js';

/** Keeps its items in memory, so they last until the next restart. */
@Service()
export class ${service} {
  private readonly items = new Map<string, ${item}>();

  list(): ${item}[] {
    return [...this.items.values()];
  }

  get(id: string): ${item} {
    const item = this.items.get(id);
    if (!item) throw new NotFoundException(\`There is no ${noun} \${id}.\`);
    return item;
  }

  create(fields: New${item}): ${item} {
    const item = { id: randomUUID(), ...fields };
    this.items.set(item.id, item);
    return item;
  }

  update(id: string, changes: ${item}Changes): ${item} {
    const item = { ...this.get(id), ...changes };
    this.items.set(id, item);
    return item;
  }

  remove(id: string): void {
    this.items.delete(this.get(id).id);
  }
}
`,

    [`${kebab}.controller.ts`]: `import { Body, Controller, Delete, Get, HttpCode, Param, Patch, Post } from 'beanwire/http';
import { ${item}Changes, New${item}, type ${item} } from './${kebab}.schema.js';
import { ${service} } from './${kebab}.service.js';

@Controller('${kebab}')
export class ${controller} {
  constructor(private readonly service: ${service}) {}

  @Get()
  list(): ${item}[] {
    return this.service.list();
  }

  @Get(':id')
  get(@Param('id') id: string): ${item} {
    return this.service.get(id);
  }

  @Post()
  create(@Body(New${item}) fields: New${item}): ${item} {
    return this.service.create(fields);
  }

  @Patch(':id')
  update(@Param('id') id: string, @Body(${item}Changes) changes: ${item}Changes): ${item} {
    return this.service.update(id, changes);
  }

  @Delete(':id')
  @HttpCode(204)
  remove(@Param('id') id: string): void {
    this.service.remove(id);
  }
}
`,

    [`${kebab}.module.test.ts`]: `import { Test } from 'beanwire/testing';
import request from 'supertest';
import { describe, expect, it, onTestFinished } from 'vitest';
import { ${className} } from './${kebab}.module.js';

async function startClient() {
  const module = await Test.createTestingModule({ imports: [${className}] }).compile();
  onTestFinished(() => module.close());
  return request((await module.createApp()).getHttpServer());
}

describe('/${kebab}', () => {
  it('creates, reads, updates and deletes', async () => {
    const client = await startClient();

    const { body: item } = await client.post('/${kebab}').send({ name: 'First' }).expect(201);
    const path = \`/${kebab}/\${item.id}\`;
    await client.get('/${kebab}').expect(200, [{ id: item.id, name: 'First' }]);
    await client.patch(path).send({ name: 'Second' }).expect(200);
    await client.get(path).expect(200, { id: item.id, name: 'Second' });
    await client.delete(path).expect(204);
    await client.get(path).expect(404);
  });

  it('refuses an invalid body, naming the field', async () => {
    const client = await startClient();

    const { body } = await client.post('/${kebab}').send({ name: '' }).expect(400);

    expect(body.errors).toHaveLength(1);
    expect(body.errors[0].path).toContain('name');
  });
});
`,
  };
}
