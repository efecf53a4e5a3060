import { writeFileSync } from "node:fs";
import { expect } from "@playwright/test";
import { test } from "./page";
import { runNatively } from "./project";

test("the healing spell is built by dragging, cast, undone, rewound, reloaded and downloaded", async ({
  studio,
  page,
}) => {
  await studio.press("New");
  await studio.drag(await studio.fromPalette("Events", "program", "run"), studio.blocks("import"), { x: 40, y: 90 });
  await studio.expectSource('program spell(int caster) trigger_on("spell")');
  await studio.retype(studio.blocks("program").getByText("spell").first(), "heal");
  await studio.drag(await studio.fromPalette("Engine", "call", "set health"), studio.blocks("program"), {
    x: 12,
    y: 62,
  });
  await studio.expectSource("setHealth(0, 0);");

  const plug = async (block: [string, string, string], into: ReturnType<typeof studio.socket>, expected: string) => {
    await studio.drag(await studio.fromPalette(...block), into);
    await studio.expectSource(expected);
  };
  const [setHealth, sums, half] = [
    studio.blocks("call", "set health"),
    studio.blocks("binary", "+"),
    studio.blocks("binary", "÷"),
  ];
  await plug(["Math", "binary", "+"], studio.socket(setHealth, 1), "setHealth(0, 0 + 0);");
  await plug(["Math", "binary", "÷"], studio.socket(sums.first(), 1), "0 + 0 / 2");
  await plug(["Math", "binary", "+"], studio.socket(half, 0), "0 + (0 + 0) / 2");
  await plug(["Engine", "call", "get wisdom"], studio.socket(sums.last(), 1), "(0 + getWisdom(0))");
  await plug(["Engine", "call", "get agility"], studio.socket(sums.last(), 0), "(getAgility(0) + getWisdom(0))");
  const whole = "setHealth(0, getHealth(0) + (getAgility(0) + getWisdom(0)) / 2);";
  await plug(["Engine", "call", "get health"], studio.socket(sums.first(), 0), whole);

  await studio.expectHealth(45);
  await studio.press("Blue casts heal");
  await studio.expectHealth(54);

  await studio.press("Undo");
  await studio.expectSource("setHealth(0, 0 + (getAgility");
  await expect(studio.blocks("call", "get health")).toHaveCount(0);
  await studio.press("Redo");
  await studio.expectSource(whole);

  const timeline = (await page.getByLabel("Timeline").boundingBox())!;
  await page.mouse.move(timeline.x + timeline.width - 6, timeline.y + timeline.height / 2);
  await page.mouse.down();
  await page.mouse.move(timeline.x, timeline.y + timeline.height / 2, { steps: 3 });
  await page.mouse.up();
  await studio.expectHealth(45);
  await studio.press("Play");
  await studio.expectHealth(54);

  await page.reload();
  await studio.ready();
  await studio.expectSource(whole);
  await expect(studio.blocks("call", "get health")).toHaveCount(1);

  const { file } = await studio.download("Compiled for a game (.cde)");
  writeFileSync(`${file}.json`, JSON.stringify([{ frame: 0, trigger: "event", subject: "heal", arguments: [0] }]));
  expect(runNatively(file, `${file}.json`)[0]).toMatchObject({
    program: "spell",
    event: "stat",
    stat: "health",
    wizard: 0,
    value: 54,
  });
});

test("a socket refuses a block of another type, and a variable that is not in scope", async ({ studio }) => {
  await studio.type('import "rules.prg";\nprogram p {\n  sleep(7);\n  int late = 1;\n  setWisdom(0, late);\n}\n');
  const socket = studio.socket(studio.blocks("sleep"), 0);
  await studio.drag(await studio.fromPalette("Logic", "boolean", "true"), socket);
  await studio.expectSource("//~ true");
  await studio.press("Undo");
  await studio.drag(await studio.fromPalette("Variables", "get", "late"), socket);
  await studio.expectSource("//~ late");
  expect(await studio.source()).toContain("sleep(7);");
  await studio.press("Undo");
  await studio.drag(
    await studio.fromPalette("Variables", "get", "late"),
    studio.socket(studio.blocks("call", "set wisdom"), 0),
  );
  await studio.expectSource("setWisdom(late, late);");
});

test("a menu offers the names in scope, a renaming reaches all uses, and a deletion loses nothing", async ({
  studio,
  page,
}) => {
  await studio.blocks("get", "target").first().getByText("target").click();
  await expect(page.locator(".blocklyDropDownDiv .blocklyMenuItem")).toHaveText(["caster", "target"]);
  await page.keyboard.press("Escape");

  await studio.retype(studio.blocks("declare").first().getByText("target").first(), "foe");
  await studio.expectSource("strike(foe, random(10, 20))");
  await studio.expectSource("throwProjectile(foe, ");

  await studio.blocks("declare", "damage").getByText("new").first().click();
  await page.keyboard.press("Delete");
  await studio.expectSource("//~ damage");
  await expect(page.locator("#verdict")).toHaveText("Compiles");
  await expect(page.locator("#messages")).toContainText("A block is left out: there is no variable 'damage'");
  await page.keyboard.press("ControlOrMeta+z");
  await studio.expectSource("takes {damage} health");
  await expect(page.locator("#messages")).toBeEmpty();
});

test("a button adds a part to a block, and what a removed part held stays in the workspace", async ({ studio }) => {
  await studio.type("program p {\n  if (true) {\n  } else {\n    sleep(3);\n  }\n}\n");
  await studio.blocks("if").locator(`image[alt="Remove 'else'"]`).click();
  await studio.expectSource("  if (true) {\n  }\n}\n\n//~ sleep(3);");
  await studio.blocks("program").locator('image[alt="Add a parameter"]').click();
  await studio.expectSource("program p(int value1)");
});

test("a variable's new type reaches its socket and its uses", async ({ studio, page }) => {
  await studio.type("program p {\n  int a = 0;\n  a = 0;\n  print(a);\n}\n");
  await studio.blocks("declare").getByText("int", { exact: true }).click();
  await page.locator(".blocklyDropDownDiv").getByText("bool", { exact: true }).click();
  await studio.expectSource("  bool a = true;\n  a = true;\n  print(a);\n");
  await studio.press("Hide text");
  await expect(page.locator("#source")).toBeHidden();
});

test("another engine's declarations give it a palette, and its scripts can be exported", async ({ studio, page }) => {
  const declarations =
    "enum Gait { walk, run }\n/// Opens the door wide.\nextern latent void openDoor(entity door, Gait gait);\n";
  await studio.open("Declarations or library (.prg)…", "castle.prg", declarations);
  await studio.expectSource('import "castle.prg";');
  await studio.drag(await studio.fromPalette("Events", "program", "run"), studio.blocks("import"), { x: 40, y: 90 });
  const block = await studio.fromPalette("Castle", "call", "open door");
  await block.getByText("open door").hover();
  await expect(page.locator(".blocklyTooltipDiv")).toContainText("Opens the door wide.");
  await studio.drag(block, studio.blocks("program"), { x: 12, y: 62 });
  await studio.expectSource("openDoor(noEntity, Gait.walk);");
  await expect(page.locator("#arena-problem")).toContainText("openDoor");

  await page.reload();
  await studio.ready();
  await expect(studio.blocks("call", "open door")).toHaveCount(1);
  expect((await studio.download("Compiled for a game (.cde)")).name).toBe("untitled.cde");
});
