import { createApp } from 'beanwire/http';
import { AppModule, mounts } from './app.module.js';
import { SERVER } from './settings.js';

const app = await createApp(AppModule, { mounts });
const { PORT, HOST } = app.container.get(SERVER);
const url = await app.listen({ port: PORT, host: HOST });

console.log(`The shop is open at ${url}`);
