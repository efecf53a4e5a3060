// The blocks pane.
import * as Blockly from "blockly/core";
import * as English from "blockly/msg/en";
import type { Core } from "../core/core";
import { Checker, stateOf } from "./blockly";
import { paletteOf } from "./palette";
import type { Category } from "./palette";
import type { Family } from "./shapes";
import { quietly, Workspace } from "./workspace";
import type { Rename } from "./workspace";

/** White text has a contrast of 4.5 or more on each. */
const colours: Record<Family, string> = {
  event: "#a96400",
  engine: "#7a4fd6",
  control: "#c2501c",
  logic: "#0d7c8c",
  math: "#2f8043",
  text: "#b8408a",
  list: "#bd3f4c",
  variable: "#2f6fd0",
  function: "#5560c4",
  file: "#5d6a7d",
  note: "#77735a",
};

const theme = Blockly.Theme.defineTheme("studio", {
  name: "studio",
  blockStyles: Object.fromEntries(
    Object.entries(colours).map(([family, colourPrimary]) => [family, { colourPrimary }]),
  ),
  fontStyle: { family: "system-ui, sans-serif", weight: "500", size: 12.5 },
});

const margin = 24;
const usualScale = 0.68;
const withoutIds = (key: string, value: unknown) => (key === "id" ? undefined : value);

export class BlocksEditor {
  readonly workspace: Workspace;
  private readonly svg: Blockly.WorkspaceSvg;
  private libraries: string[] = [];
  private categoryNames = "";
  private lit = new Set<string>();
  private renames: Rename[] = [];
  private timer?: number;

  constructor(
    parent: HTMLElement,
    core: Core,
    private readonly onEdit: (renames: Rename[]) => void,
  ) {
    Blockly.setLocale(English as unknown as Record<string, string>);
    // The page has one history for blocks and text, and a block's form follows from its meaning.
    for (const name of ["undo", "redo"]) Blockly.ShortcutRegistry.registry.unregister(name);
    for (const name of ["undoWorkspace", "redoWorkspace", "blockInline"])
      Blockly.ContextMenuRegistry.registry.unregister(name);
    this.svg = Blockly.inject(parent, {
      renderer: "zelos",
      theme,
      toolbox: { kind: "categoryToolbox", contents: [{ kind: "category", name: "", contents: [] }] },
      plugins: { connectionChecker: Checker },
      media: "media/",
      sounds: false,
      comments: false,
      collapse: false,
      disable: false,
      trashcan: false,
      grid: { spacing: 32, length: 2, colour: "#8885" },
      move: { scrollbars: true, drag: true, wheel: true },
      zoom: { startScale: usualScale, minScale: 0.3, maxScale: 1.5, wheel: true, pinch: true },
    });
    this.workspace = new Workspace(this.svg, core, (unplaced) => this.arrange(unplaced as Blockly.BlockSvg[]));
    this.svg.addChangeListener((event) => this.notice(event));
    new ResizeObserver(() => Blockly.svgResize(this.svg)).observe(parent);
  }

  private notice(event: Blockly.Events.Abstract): void {
    if (event.type === Blockly.Events.BLOCK_FIELD_INTERMEDIATE_CHANGE) return;
    if (event.isUiEvent && event.type !== Blockly.Events.BLOCK_DRAG) return;
    if (event instanceof Blockly.Events.BlockChange && event.element === "field" && event.name!.endsWith("name"))
      this.renames.push({
        id: event.blockId!,
        key: event.name!,
        old: String(event.oldValue),
        name: String(event.newValue),
      });
    // One gesture fires many events, and is one edit.
    const report = () => {
      if (this.svg.isDragging() || Blockly.WidgetDiv.isVisible()) this.timer = window.setTimeout(report, 50);
      else this.onEdit(this.renames.splice(0));
    };
    clearTimeout(this.timer);
    this.timer = window.setTimeout(report);
  }

  /** Puts new stacks below the others, and moves a stack down if the one above has grown into it. */
  arrange(unplaced: Blockly.BlockSvg[] = []): void {
    Blockly.renderManagement.triggerQueuedRenders();
    const top = (block: Blockly.BlockSvg) => block.getBoundingRectangle().top;
    const placed = this.svg.getTopBlocks(false).filter((block) => !unplaced.includes(block));
    const settled: Blockly.utils.Rect[] = [];
    quietly(() => {
      for (const block of [...placed.sort((a, b) => top(a) - top(b)), ...unplaced]) {
        const isNew = unplaced.includes(block);
        if (isNew) block.moveBy(margin, margin);
        if (!isNew && block.previousConnection?.getCheck()?.[0] !== "top") continue;
        for (const above of isNew ? placed.map((each) => each.getBoundingRectangle()).concat(settled) : settled) {
          const own = block.getBoundingRectangle();
          if ((isNew || own.intersects(above)) && own.top < above.bottom + margin)
            block.moveBy(0, above.bottom + margin - own.top);
        }
        settled.push(block.getBoundingRectangle());
      }
    });
    this.lit.clear();
  }

  scrollHome(): void {
    this.svg.resizeContents();
    this.svg.scroll(0, 0);
  }

  fit(): void {
    this.svg.zoomToFit();
    this.svg.setScale(Math.min(this.svg.scale, usualScale));
    this.svg.scrollCenter();
  }

  zoom(steps: number): void {
    this.svg.zoomCenter(steps);
  }

  /** A category's blocks are made when it opens, so that they have the names of that moment. */
  updatePalette(libraries: string[]): void {
    this.libraries = libraries;
    const categories = this.palette();
    const names = JSON.stringify(categories.map(({ name, family }) => [name, family]));
    if (names === this.categoryNames) return;
    this.categoryNames = names;
    const contents = categories.map(({ name, family }, index) => {
      this.svg.registerToolboxCategoryCallback(`category${index}`, () => this.flyoutOf(this.palette()[index]));
      // Blockly would read `%{...}` in a file's name as a reference to one of its messages.
      return { kind: "category", name: name.replaceAll("%", " "), colour: colours[family], custom: `category${index}` };
    });
    this.svg.updateToolbox({ kind: "categoryToolbox", contents });
  }

  private palette(): Category[] {
    return paletteOf({ stacks: this.workspace.stacks, symbols: this.workspace.symbols, libraries: this.libraries });
  }

  private flyoutOf({ items }: Category): Blockly.utils.toolbox.FlyoutItemInfoArray {
    return items.map((item) =>
      typeof item === "string"
        ? { kind: "label", text: item, gap: 8 }
        : {
            kind: "block",
            gap: 14,
            ...JSON.parse(JSON.stringify(stateOf([item], this.workspace.symbols), withoutIds)),
          },
    );
  }

  light(ids: Set<string>): void {
    for (const id of new Set([...this.lit, ...ids])) {
      if (this.lit.has(id) !== ids.has(id))
        this.svg.getBlockById(id)?.getSvgRoot().classList.toggle("running", ids.has(id));
    }
    this.lit = ids;
  }
}
