import assert from "node:assert/strict";
import { test } from "node:test";
import * as lsp from "vscode-languageserver-protocol/node";
import { Editor } from "./editor";

const types = `struct Item {
  string name;
  /// In gold.
  int price = 10;
}
struct Unit { vec3 at; Item[] items; map<string, Item> worn; }
extern property int health(entity who);
void hurt(ref Unit unit, int amount = 1) { unit.items[0].price -= amount; }
`;
const files = { "types.prg": types };
const inFunction = (code: string) => `import "types.prg";\nvoid f(Unit hero, entity foe) {\n${code}\n}\n`;

test("fields are completed at any depth, also in code that is not finished", () =>
  Editor.run(files, async (editor) => {
    const fields = (code: string) => editor.labels("a.prg", inFunction(code), lsp.CompletionItemKind.Field);
    assert.deepEqual(await fields("hero.‸"), ["at", "items", "worn"]);
    assert.deepEqual(await fields("print(hero.items[0].pr‸);"), ["name", "price"]);
    assert.deepEqual(await fields('hero.worn["head"].‸'), ["name", "price"]);
    assert.deepEqual(await fields("hero.at.‸"), ["x", "y", "z"]);
    assert.deepEqual(await fields("sortBy(hero.items, (item) => item.‸);"), ["name", "price"]);
    assert.ok((await editor.labels("a.prg", inFunction("hero.‸"))).includes("hurt"));
    assert.ok((await editor.labels("a.prg", inFunction("foe.‸"))).includes("health"));
  }));

test("a field is found, described and renamed, also where it labels an argument", () =>
  Editor.run(files, async (editor) => {
    const text = inFunction("int price = Item(price: 2).pri‸ce; print(price);");
    assert.equal(await editor.definition("a.prg", text), "types.prg:4:7 price");
    assert.match((await editor.hover("a.prg", text)) ?? "", /int price[^]*In gold/);
    assert.deepEqual(await editor.rename("a.prg", text, "cost"), {
      "a.prg": inFunction("int price = Item(cost: 2).cost; print(price);"),
      "types.prg": types.replaceAll("price", "cost"),
    });
    await assert.rejects(editor.rename("a.prg", text, "name"), /name/);
  }));

test("a parameter is renamed with its labels, and a variable with its captures", () =>
  Editor.run(files, async (editor) => {
    assert.deepEqual(await editor.rename("a.prg", inFunction("hero.hurt(amo‸unt: 2);"), "by"), {
      "a.prg": inFunction("hero.hurt(by: 2);"),
      "types.prg": types.replaceAll("amount", "by"),
    });
    const code = "int ra‸te = 2; var f = (int n) => n * rate; print(f(1));";
    assert.deepEqual(await editor.rename("a.prg", inFunction(code), "tax"), {
      "a.prg": inFunction("int tax = 2; var f = (int n) => n * tax; print(f(1));"),
    });
  }));

test("signatures and the outline know structs", () =>
  Editor.run(files, async (editor) => {
    assert.match((await editor.signature("a.prg", inFunction('Item("a", ‸'))) ?? "", /<int price[^>]*>/);
    assert.match((await editor.signature("a.prg", inFunction("hero.hurt(‸"))) ?? "", /<int amount[^>]*>/);
    assert.equal(await editor.outline("types.prg"), "Item(name price) Unit(at items worn) health hurt");
  }));
