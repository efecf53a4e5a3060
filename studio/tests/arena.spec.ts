import { expect } from "@playwright/test";
import { test } from "./page";

test("stepping by opcode shows the stack, the locals and the running line", async ({ studio, page }) => {
  await studio.choose("Examples", "heal");
  await studio.press("Pause");
  await studio.press("Blue casts heal");
  const stepTo = async (opcode: string) => {
    for (let steps = 0; steps < 20; steps++) {
      await studio.press("Step an opcode");
      if ((await page.locator(".opcode").textContent()) === opcode) return;
    }
    throw new Error(`${opcode} never came`);
  };
  await stepTo("idiv");
  await expect(page.locator("#values .cell")).toHaveText(["0", "45", "18", "2"]);
  await expect(page.locator("#values .row", { hasText: "before" })).toHaveText("before45");
  await expect(page.locator("#source .running")).toHaveText(/setHealth\(caster, before/);
  await expect(page.locator("#blocks .running > g > text").first()).toHaveText(/^set.health/);
  await stepTo("call_host setHealth");
  await studio.expectHealth(45);
  await studio.press("Step an opcode");
  await studio.expectHealth(54);
  await expect(page.locator("#log .line")).toHaveCount(0);

  await studio.press("Step a frame");
  await expect(page.locator("#log .line")).toHaveText(["0.02 sBlue casts heal: health goes from 45 to 54."]);
  await studio.press("Step a frame");
  await expect(page.locator("#clock")).toHaveText("0.03 s");
  await page.getByLabel("Timeline").fill("0");
  await expect(page.locator("#log .line")).toHaveCount(0);
});

test("an edit reaches a running script, which keeps its variables, and a rewind keeps the edit", async ({
  studio,
  page,
}) => {
  const script = (word: string) =>
    `program p trigger_on_init {\n  int n = 0;\n  for (;;) {\n    n++;\n    print($"${word} {n}");\n    sleep(0);\n  }\n}\n`;
  await studio.press("Pause");
  await studio.type(script("old"));
  await expect(page.locator("#instances")).toContainText("p #1");
  await studio.press("Step a frame");
  await studio.press("Step a frame");
  await studio.retype(studio.blocks("string", "old"), "new ");
  await studio.expectSource("new {n}");
  await studio.press("Step a frame");
  await expect(page.locator("#log .line")).toHaveText([/old 1/, /old 2/, /new 3/]);
  await page.getByLabel("Timeline").fill("1");
  await studio.press("Step a frame");
  await expect(page.locator("#log .line")).toHaveText([/old 1/, /new 2/]);
});

test("scripts that never end, multiply and hoard leave the page in use", async ({ studio, page }) => {
  await studio.type(`import "rules.prg";
int deep(int n) { return deep(n + 1); }
int forever() { for (;;) {} }
program spin trigger_on_init { while (true) {} }
program dive trigger_on_init { deep(0); }
program grow trigger_on_init { string s = "x"; for (;;) { s += s; print(s); } }
program breed trigger_on_init { for (;;) spawn breed(); }`);
  await expect(page.locator("#log .fault").first()).toContainText("limit");
  await expect(page.locator("#instances")).toContainText("spin");
  await studio.press("Pause");
  await studio.press("Step an opcode");
  await expect(page.locator(".opcode")).toBeVisible();

  await studio.type("int forever() { for (;;) {} }\nint never = forever();\n");
  await expect(page.locator("#arena-problem")).toContainText("never");
  await studio.choose("Examples", "heal");
  await studio.press("Play");
  await studio.press("Blue casts heal");
  await studio.expectHealth(54);
});

test("a duel opens with the script's own spell, and buttons fire its triggers", async ({ studio, page }) => {
  await studio.press("Start a duel");
  await expect(page.locator("#log")).toContainText("The meteor takes");
  await studio.choose("Examples", "gong");
  await studio.press("Click gong");
  await expect(page.locator("#values")).toContainText("strokes1");
  await studio.press("Fire storm");
  await studio.expectHealth(44, 49);
});
