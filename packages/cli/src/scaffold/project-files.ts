import type { Files } from '../generate/templates/subject.js';
import { ownManifest } from '../project/own-package.js';

function json(value: object): string {
  return `${JSON.stringify(value, undefined, 2)}\n`;
}

/** The files at the top of a new project, which installs beanwire from `spec`. */
export function projectFiles(name: string, spec: string): Files {
  const { devDependencies, engines } = ownManifest();
  // The versions that this release of beanwire was tested with.
  const tested = (...names: string[]): object =>
    Object.fromEntries(names.map((dependency) => [dependency, devDependencies[dependency]]));

  return {
    'package.json': json({
      name,
      version: '0.1.0',
      private: true,
      type: 'module',
      scripts: {
        dev: 'beanwire dev',
        build: 'tsc -p tsconfig.build.json',
        start: 'node --enable-source-maps dist/main.js',
        test: 'vitest run',
        typecheck: 'tsc',
      },
      dependencies: { beanwire: spec, ...tested('zod') },
      devDependencies: tested(
        '@types/node',
        '@types/supertest',
        'supertest',
        'typescript',
        'vitest',
      ),
      engines,
    }),

    'tsconfig.json': `{
  "compilerOptions": {
    "target": "es2023",
    "lib": ["es2023", "esnext.disposable"],
    "module": "nodenext",
    "types": ["node"],
    "strict": true,
    "skipLibCheck": true,
    "experimentalDecorators": true,
    "emitDecoratorMetadata": true,
    "noEmit": true
  },
  "include": ["src"]
}
`,

    'tsconfig.build.json': `{
  "extends": "./tsconfig.json",
  "compilerOptions": {
    "noEmit": false,
    "noEmitOnError": true,
    "sourceMap": true,
    "rootDir": "src",
    "outDir": "dist"
  },
  "exclude": ["src/**/*.test.ts"]
}
`,

    '.gitignore': 'node_modules/\ndist/\ncoverage/\n.env\n',

    'README.md': `# ${name}

A service built on beanwire.

\`\`\`sh
npm install
npm run dev
curl -H 'Accept-Language: fr' http://127.0.0.1:3000/hello/Ada
\`\`\`

| Command | Does |
|---|---|
| \`npm run dev\` | Runs the service, and restarts it at each change |
| \`npm run build\`, then \`npm start\` | Compiles to \`dist\`, and runs that |
| \`npm test\` | Runs the tests |
| \`npm run typecheck\` | Checks types, in the tests too |
| \`npx beanwire generate resource invoices\` | Adds a validated CRUD, with its test |
| \`npx beanwire check\` | Reports every wiring problem, without starting anything |
| \`npx beanwire routes\` | Lists the routes |
| \`npx beanwire explain GreetingService\` | Shows what a bean is given, and why |
| \`npx beanwire graph -o graph.html\` | Draws the modules and beans |

The service listens on \`127.0.0.1:3000\`; \`HOST\` and \`PORT\` change that. In a container, set \`HOST=0.0.0.0\`.

The manual is in \`node_modules/beanwire/docs\`.
`,
  };
}
