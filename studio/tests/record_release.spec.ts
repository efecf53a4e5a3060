// Works in the studio, and writes what it has stored to the new file that PXD_RECORD_STUDIO names.
import { writeFileSync } from "node:fs";
import { expect } from "@playwright/test";
import { test } from "./page";

const file = process.env.PXD_RECORD_STUDIO;
const library = "Declarations or library (.prg)…";

if (file) {
  test("a release's stored work is recorded", async ({ studio, page }) => {
    const rename = async (name: string) => {
      await page.getByLabel("The script's name").fill(name);
      await page.keyboard.press("Enter");
    };
    await studio.type((await studio.source()).replace("The meteor", "My meteor"));

    await studio.press("New");
    await rename("draft");
    await studio.type('import "../rules.prg";\nprogram draft(int caster) trigger_on("draft") { setHelth(1, 1); }\n');

    await studio.press("New");
    await rename("Zoë's 🔥");
    await studio.open(library, "numbers.prg", "/// The answer.\nconst int ANSWER = 42;\n");
    await expect(page.getByRole("alert")).toContainText("numbers.prg");
    await studio.type(`import "numbers.prg";
enum map { cave, town }
/* Typed,   with its own layout. 🔥 */
program bell trigger_on_click("bell")
{
\tint every, defer = ANSWER;
\tprint($"Zoë rings {max(every, defer)} times: {[map.cave, map.town]}");
}
`);

    await studio.open(library, "market.prg", "/// Pays the player.\nextern void giveGold(int amount);\n");
    await studio.expectSource('import "market.prg";');
    await rename("shop");
    await studio.type('import "market.prg";\n\nprogram sale trigger_on_click("stall") {\n  giveGold(5);\n}\n');

    await studio.press("New");
    await rename("mend");
    await studio.drag(await studio.fromPalette("Events", "program", "run"), studio.blocks("import"), { x: 40, y: 90 });
    await studio.retype(studio.blocks("program").getByText("spell").first(), "mend");
    const setHealth = await studio.fromPalette("Engine", "call", "set health");
    await studio.drag(setHealth, studio.blocks("program"), { x: 12, y: 62 });
    await studio.retype(studio.socket(studio.blocks("call", "set health"), 1), "60");
    await studio.expectSource("setHealth(0, 60);");
    await studio.press("Light or dark");

    const entries = await page.evaluate(() => Object.entries<string>(localStorage));
    entries.sort(([a], [b]) => (a < b ? -1 : 1));
    writeFileSync(file, JSON.stringify(Object.fromEntries(entries), null, 2) + "\n", { flag: "wx" });
  });
}
