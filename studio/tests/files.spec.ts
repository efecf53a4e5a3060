import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { expect } from "@playwright/test";
import { StudioPage, test } from "./page";
import { root } from "./project";

const script = "Script (.prg)…";

test("text with an error is marked, locks the blocks, and survives a reload", async ({ studio, page }) => {
  await page.getByRole("tab", { name: "Assembly" }).click();
  await expect(page.locator("#assembly")).toContainText(".extern");
  await page.getByRole("tab", { name: "Source" }).click();
  const broken = 'import "rules.prg";\nprogram p { print("🔥"); setHelth(0, 1); }';
  await studio.type(broken);
  await expect(page.locator(".cm-lintRange-error")).toHaveText("setHelth");
  await expect(page.locator("#messages")).toContainText("did you mean 'setHealth'?");
  await expect(page.locator("#locked")).toBeVisible();
  await page.reload();
  await studio.ready();
  expect(await studio.source()).toBe(broken);
  await studio.type(broken.replace("Helth", "Health"));
  await expect(studio.blocks("call", "set health")).toBeVisible();
  await expect(page.locator("#locked")).toBeHidden();
});

test("a file opens in any encoding, and downloads as it was typed", async ({ studio }) => {
  const text = "// Zoë's\nprogram   p{sleep( 1 );return;}\n";
  await studio.open(script, "mine.prg", Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le"));
  await expect(studio.blocks("sleep")).toBeVisible();
  await studio.drag(studio.blocks("note"), studio.blocks("note"), { x: 120, y: 40 });
  const { name, file } = await studio.download("Source (.prg)");
  expect([name, readFileSync(file, "utf8")]).toEqual(["mine.prg", text]);
});

test("a wrong file gets a message, and leaves the work alone", async ({ studio, page }) => {
  const before = await studio.source();
  const cases: [string, string | Buffer, string][] = [
    ["spell.cde", "anything", "spell.cde is a compiled script"],
    ["photo.png", "anything", "photo.png is not a script"],
    ["noise.prg", Buffer.from([0x89, 0x50, 0, 0, 1, 2, 0, 0xff, 0]), "text"],
    ["huge.prg", " ".repeat(600_000), "larger than"],
    ["letter.prg", "\nDear wizard,", "letter.prg, line 2:"],
  ];
  for (const [name, content, message] of cases) {
    await studio.open(script, name, content);
    await expect(page.getByRole("alert")).toContainText(name);
    await expect(page.getByRole("alert")).toContainText(message);
    expect(await studio.source()).toBe(before);
  }
  await studio.press("Open it anyway");
  await studio.expectSource("Dear wizard,");
  await studio.press("Undo");
  await studio.expectSource(before);
});

test("an example never overwrites work, even under the same name", async ({ studio, page }) => {
  await studio.type("// Mine.\n");
  await studio.choose("Examples", "meteor");
  await expect(page.getByLabel("The script's name")).toHaveValue("meteor-2.prg");
  await page.reload();
  await studio.ready();
  await studio.choose("Open", "meteor.prg");
  await studio.expectSource("// Mine.");
});

test("work that is stored as plain text under the documented keys opens", async ({ studio, page }) => {
  await page.evaluate(() => {
    localStorage.clear();
    localStorage.setItem("pxd-studio/current", "old.prg");
    localStorage.setItem(
      "pxd-studio/script/old.prg",
      'import "lib.prg";\nprogram p trigger_on_init { print(ANSWER); }',
    );
    localStorage.setItem("pxd-studio/library/old.prg/lib.prg", "const int ANSWER = 42;");
  });
  await page.reload();
  await studio.ready();
  await expect(page.locator("#log .print")).toContainText("42");
});

test("a full storage is reported", async ({ studio, page }) => {
  await page.evaluate(() => {
    for (let size = 1 << 22, key = 0; size > 0; key++) {
      try {
        localStorage.setItem(`filler${key}`, "x".repeat(size));
      } catch {
        size >>= 1;
      }
    }
  });
  await studio.type(`// ${"long ".repeat(400)}`);
  await expect(page.getByRole("alert")).toContainText("cannot store your work");
});

test("a script's text is never read as HTML", async ({ studio, page }) => {
  const html = "<u id=made>x</u>";
  await studio.open(
    "Declarations or library (.prg)…",
    "<u id=made>.prg",
    `/// ${html}\nextern void playSound(int sound);`,
  );
  await studio.type(
    `import "<u id=made>.prg";\n// ${html}\nprogram p trigger_on_click("${html}") {\n  /* ${html} */\n  string s = "${html}";\n  print(s);\n  playSound(0);\n  wait(s);\n}`,
  );
  await studio.press(`Click ${html}`);
  for (const pane of ["#log", "#instances", "#values", "#triggers"])
    await expect(page.locator(pane)).toContainText(html);
  await studio.blocks("call", "play sound").getByText("play sound").hover();
  await expect(page.locator(".blocklyTooltipDiv")).toContainText(html);
  await studio.open(script, "<u id=made>.txt", "");
  await expect(page.getByRole("alert")).toContainText("<u id=made>.txt");
  await expect(page.locator("#made")).toHaveCount(0);
});

test("the site works from a folder, with no server", async ({ page }) => {
  await page.goto(pathToFileURL(`${root}/build/studio/index.html`).href);
  const studio = new StudioPage(page);
  await studio.ready();
  await studio.press("Blue casts heal");
  await studio.expectHealth(54);
});
