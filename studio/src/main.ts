import { Core } from "./core/core";
import type { WasmModule } from "./core/core";
import { byId, notify } from "./dom";
import { exampleScript, Files } from "./files";
import { lastScript, onStoredElsewhere } from "./storage";
import { Studio } from "./studio";

/** From core.js. */
declare function createCore(): Promise<WasmModule>;

/** The system's choice, until the button overrides it. */
function connectTheme(redraw: () => void): void {
  const key = "pxd-studio/theme";
  const system = matchMedia("(prefers-color-scheme: dark)");
  const { dataset } = document.documentElement;
  const apply = (chosen?: string) => {
    try {
      if (chosen) localStorage.setItem(key, chosen);
      chosen ??= localStorage.getItem(key) ?? undefined;
    } catch {
      // Without storage, the choice lasts as long as the page.
    }
    dataset.theme = chosen ?? (system.matches ? "dark" : "light");
    redraw();
  };
  system.onchange = () => apply();
  byId("theme").onclick = () => apply(dataset.theme === "dark" ? "light" : "dark");
  apply();
}

function connectMenus(): void {
  const menus = [...document.querySelectorAll("details")];
  const closeAllBut = (kept?: Element | null) => menus.forEach((menu) => (menu.open &&= menu === kept));
  addEventListener("pointerdown", ({ target }) => closeAllBut((target as Element).closest("details")), {
    capture: true,
  });
  addEventListener("click", ({ target }) => (target as Element).closest("details button") && closeAllBut());
  addEventListener("keydown", ({ key }) => key === "Escape" && closeAllBut());
}

function connectHistory(studio: Studio): void {
  byId("undo").onclick = () => studio.move(-1);
  byId("redo").onclick = () => studio.move(1);
  addEventListener(
    "keydown",
    (event) => {
      const key = event.key.toLowerCase();
      // A field that is being typed in has an undo of its own.
      if (!(event.ctrlKey || event.metaKey) || (key !== "z" && key !== "y")) return;
      if (event.target instanceof HTMLInputElement && event.target.type !== "range") return;
      event.preventDefault();
      studio.move(key === "y" || event.shiftKey ? 1 : -1);
    },
    { capture: true },
  );
}

async function start(): Promise<void> {
  const core = new Core(await createCore());
  const studio = new Studio(core, lastScript() ?? exampleScript("meteor.prg"));
  new Files(core, studio);
  connectTheme(() => studio.arena.draw());
  connectMenus();
  connectHistory(studio);
  byId("tab-source").onclick = () => studio.showTab("source");
  byId("tab-assembly").onclick = () => studio.showTab("assembly");
  byId("hide-text").onclick = () => {
    const isWide = document.querySelector("main")!.classList.toggle("wide");
    byId("hide-text").textContent = isWide ? "Show text" : "Hide text";
  };
  byId("zoom-fit").onclick = () => studio.blocks.fit();
  byId("zoom-in").onclick = () => studio.blocks.zoom(1);
  byId("zoom-out").onclick = () => studio.blocks.zoom(-1);
  onStoredElsewhere(
    (name, text) => name === studio.script.name && text !== studio.script.text && studio.change({ text }),
  );
  document.body.ariaBusy = "false";
}

const report = (error: Error) =>
  notify(`The studio has failed: ${error.message}. Your work is saved; reload the page.`);
addEventListener("error", ({ error }) => error instanceof Error && report(error));
start().catch(report);
