// Work that release 0.1.0 of the studio stored. tests/release/README.md says how it was made.
import { readFileSync } from "node:fs";
import { expect } from "@playwright/test";
import { test } from "./page";
import type { StudioPage } from "./page";
import { root } from "./project";

const stored: Record<string, string> = JSON.parse(readFileSync(`${root}/tests/release/0.1.0/studio.json`, "utf8"));
const textOf = (name: string) => stored[`pxd-studio/script/${name}`];

async function reopen(studio: StudioPage): Promise<void> {
  await studio.page.reload();
  await studio.ready();
}

async function expectOpen(studio: StudioPage, name: string, text = textOf(name)): Promise<void> {
  await expect(studio.page.getByLabel("The script's name")).toHaveValue(name);
  await expect.poll(() => studio.source()).toBe(text);
}

test.beforeEach(async ({ studio, page }) => {
  await page.evaluate((entries) => {
    localStorage.clear();
    for (const [key, value] of entries) localStorage.setItem(key, value);
  }, Object.entries(stored));
  await reopen(studio);
});

test("all the work that the release stored opens", async ({ studio, page }) => {
  await expectOpen(studio, "mend.prg");
  await expect(page.locator("html")).toHaveAttribute("data-theme", "dark");

  const names = Object.keys(stored).flatMap((key) => /^pxd-studio\/script\/(.*)/.exec(key)?.[1] ?? []);
  expect(names).toEqual(["Zoë's 🔥.prg", "draft.prg", "mend.prg", "meteor.prg", "shop.prg"]);
  for (const name of names) {
    await studio.choose("Open", name);
    await expectOpen(studio, name);
    await expect(page.locator("#verdict")).toHaveText(name === "draft.prg" ? "Has errors" : "Compiles");
  }

  // This one is for another engine, whose declarations are stored with it.
  await expect(studio.blocks("call", "give gold")).toBeVisible();
  await studio.choose("Open", "Zoë's 🔥.prg");
  await studio.press("Click bell");
  await expect(page.locator("#log .print")).toContainText("Zoë rings 42 times: [cave, town]");
  await studio.choose("Open", "meteor.prg");
  await studio.press("Blue casts meteor");
  await expect(page.locator("#log .print")).toContainText("My meteor takes");
});

test("work that the release stored can be edited and cast, and loses nothing", async ({ studio, page }) => {
  await studio.expectHealth(45);
  await studio.press("Blue casts mend");
  await studio.expectHealth(60);
  await studio.retype(studio.socket(studio.blocks("call", "set health"), 1), "70");
  await studio.press("Blue casts mend");
  await studio.expectHealth(70);

  await studio.choose("Open", "draft.prg");
  const mended = textOf("draft.prg").replace("setHelth", "setHealth");
  await studio.type(mended);
  await reopen(studio);
  await expectOpen(studio, "draft.prg", mended);
  await studio.press("Blue casts draft");
  await studio.expectHealth(45, 1);

  await studio.choose("Open", "mend.prg");
  await expectOpen(studio, "mend.prg", textOf("mend.prg").replace("60", "70"));
  for (const name of ["Zoë's 🔥.prg", "meteor.prg", "shop.prg"]) {
    await studio.choose("Open", name);
    await expectOpen(studio, name);
    await expect(page.locator("#verdict")).toHaveText("Compiles");
  }
});
