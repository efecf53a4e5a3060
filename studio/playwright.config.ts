import { defineConfig } from "@playwright/test";

const port = Number(process.env.PXD_STUDIO_TEST_PORT ?? 8417);

export default defineConfig({
  testDir: "tests",
  outputDir: "../build/studio-tests",
  timeout: 120_000,
  expect: { timeout: 15_000 },
  workers: 2,
  reporter: "list",
  webServer: { command: `node tools/serve.mjs ${port}`, port },
  use: {
    baseURL: `http://127.0.0.1:${port}`,
    viewport: { width: 1440, height: 820 },
    actionTimeout: 15_000,
    screenshot: "only-on-failure",
    launchOptions: { executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" },
  },
});
