// serve FOLDER [PORT]: serves the page on the loopback address until it is interrupted.
import { context } from 'esbuild';

const [servedir = '.', wanted] = process.argv.slice(2);

try {
  // With no port, esbuild takes the first that is free from 8000 on.
  const { port } = await (await context({})).serve({ servedir, host: '127.0.0.1', port: wanted ? +wanted : undefined });
  console.log(`The page is at http://127.0.0.1:${port}/. Press Ctrl+C to stop.`);
} catch (error) {
  console.error(`The page cannot be served on port ${wanted ?? 'any'}: ${(error as Error).message}`);
  process.exit(1);
}
