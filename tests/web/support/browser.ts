// A real browser, with WebGPU on a software device, and a server for one folder.
import { context } from 'esbuild';
import { execFileSync } from 'node:child_process';
import { launch, type LaunchOptions, type Page, type Viewport } from 'puppeteer-core';

const SOFTWARE_WEBGPU = [
  '--enable-unsafe-webgpu',
  '--enable-features=Vulkan',
  '--use-vulkan=swiftshader',
  '--use-webgpu-adapter=swiftshader',
  '--use-angle=swiftshader',
  '--disable-gpu-watchdog',
];
const WEBGPU_IN_FIREFOX = { 'dom.webgpu.enabled': true, 'gfx.webgpu.ignore-blocklist': true };
const OFFLINE = ['--disable-background-networking', '--disable-component-update', '--disable-quic'];
const PATIENCE_MILLISECONDS = 150_000;

export interface Visit {
  page: Page;
  address: string;
  /** The console's errors and warnings, which include WebGPU's, and what the page has thrown. */
  complaints: string[];
  requests: string[];
  close(): Promise<void>;
}

/** The Firefox that `FIREFOX` names, if that is set. Otherwise `CHROMIUM`, or `chromium` on the path. */
function chosenBrowser(): LaunchOptions {
  const { FIREFOX, CHROMIUM } = process.env;
  if (FIREFOX) return { browser: 'firefox', executablePath: FIREFOX, extraPrefsFirefox: WEBGPU_IN_FIREFOX };
  return {
    executablePath: CHROMIUM ?? execFileSync('sh', ['-c', 'command -v chromium']).toString().trim(),
    args: [...SOFTWARE_WEBGPU, ...OFFLINE, ...(process.getuid?.() === 0 ? ['--no-sandbox'] : [])],
  };
}

/** The page is still blank. */
export async function visit(folder: string, viewport: Viewport = { width: 320, height: 180 }): Promise<Visit> {
  const browser = await launch({
    ...chosenBrowser(),
    defaultViewport: viewport,
    protocolTimeout: PATIENCE_MILLISECONDS,
  });
  const server = await context({});
  const { port } = await server.serve({ servedir: folder, host: '127.0.0.1', port: 0 });
  const address = `http://127.0.0.1:${port}/`;
  const page = await browser.newPage();
  page.setDefaultTimeout(PATIENCE_MILLISECONDS);
  const complaints: string[] = [];
  const requests: string[] = [];
  page.on('console', (message) => {
    if (['error', 'warn'].includes(message.type())) complaints.push(message.text());
  });
  page.on('pageerror', (error) => complaints.push(String(error)));
  page.on('request', (request) => requests.push(request.url()));
  const close = async (): Promise<void> => {
    await browser.close();
    await server.dispose();
  };
  return { page, address, complaints, requests, close };
}
