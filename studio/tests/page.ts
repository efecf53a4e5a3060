// The studio as a person uses it: with the mouse and the keyboard, and by what the page shows.
import { test as base, expect } from "@playwright/test";
import type { Locator, Page } from "@playwright/test";

export class StudioPage {
  constructor(readonly page: Page) {}

  async ready(): Promise<void> {
    await expect(this.page.locator("body")).toHaveAttribute("aria-busy", "false");
  }

  press(name: string): Promise<void> {
    return this.page.getByRole("button", { name, exact: true }).click();
  }

  async choose(menu: string, item: string): Promise<void> {
    await this.page.locator("summary", { hasText: menu }).click();
    await this.press(item);
  }

  async download(item: string): Promise<{ name: string; file: string }> {
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.choose("Download", item)]);
    const file = base.info().outputPath(download.suggestedFilename());
    await download.saveAs(file);
    return { name: download.suggestedFilename(), file };
  }

  async open(item: string, name: string, content: string | Buffer): Promise<void> {
    const [chooser] = await Promise.all([this.page.waitForEvent("filechooser"), this.choose("Open", item)]);
    await chooser.setFiles({ name, mimeType: "text/plain", buffer: Buffer.from(content) });
  }

  async source(): Promise<string> {
    return (await this.page.locator("#source .cm-line").allTextContents()).join("\n");
  }

  expectSource(part: string): Promise<void> {
    return expect.poll(() => this.source()).toContain(part);
  }

  async type(text: string): Promise<void> {
    await this.page.locator("#source .cm-content").click();
    await this.page.keyboard.press("ControlOrMeta+a");
    await this.page.keyboard.insertText(text);
    await expect(this.page.locator("#blocks")).toHaveAttribute("aria-busy", "false");
  }

  expectHealth(blue: number, red = 50): Promise<void> {
    return expect(this.page.locator("#scene")).toHaveAttribute(
      "aria-label",
      `Blue has ${blue} health. Red has ${red} health.`,
    );
  }

  /** Blocks of the workspace by their kind, and by the words that they begin with. */
  blocks(kind: string, words = "", area = ".blocklySvg"): Locator {
    const own = this.page.locator(`${area} .blocklyBlockCanvas g.${kind}`);
    return words
      ? own.filter({
          has: this.page.locator(":scope > g > text", {
            hasText: new RegExp(`^${words.replaceAll(" ", "\\s").replace("+", "\\+")}`),
          }),
        })
      : own;
  }

  /** A socket that holds its own number. */
  socket(block: Locator, index: number): Locator {
    return block.locator(":scope > g.number").nth(index);
  }

  private async boxOf(block: Locator) {
    return (await block.locator(":scope > .blocklyPath").first().boundingBox())!;
  }

  async fromPalette(category: string, kind: string, words: string): Promise<Locator> {
    await this.page.locator(".blocklyToolboxCategory", { hasText: category }).click();
    return this.blocks(kind, words, ".blocklyToolboxFlyout").first();
  }

  /** Drags the block until its top left corner is that far from the top left of `target`. */
  async drag(block: Locator, target: Locator, offset = { x: 0, y: 0 }): Promise<void> {
    const [from, to] = [await this.boxOf(block), await this.boxOf(target)];
    const grip = { x: 4, y: Math.min(from.height / 2, 16) };
    const { mouse } = this.page;
    await mouse.move(from.x + grip.x, from.y + grip.y);
    await mouse.down();
    await mouse.move(from.x + grip.x + 30, from.y + grip.y, { steps: 2 });
    await mouse.move(to.x + offset.x + grip.x, to.y + offset.y + grip.y, { steps: 4 });
    await mouse.up();
  }

  async retype(field: Locator, text: string): Promise<void> {
    await field.click();
    await this.page.locator(".blocklyHtmlInput").fill(text);
    await this.page.keyboard.press("Enter");
  }
}

/** Opens the studio. A test fails on any error in the page, and on any request that leaves the site. */
export const test = base.extend<{ studio: StudioPage }>({
  studio: async ({ page, baseURL }, use) => {
    const faults: string[] = [];
    page.on("pageerror", (error) => faults.push(error.stack ?? error.message));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on(
      "request",
      (request) => /^https?:/.test(request.url()) && !request.url().startsWith(baseURL!) && faults.push(request.url()),
    );
    const studio = new StudioPage(page);
    await page.goto("/");
    await studio.ready();
    await use(studio);
    expect(faults).toEqual([]);
  },
});
