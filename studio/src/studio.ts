// The script that is being edited. It keeps the blocks, the text, the arena, the history and the storage in step.
import { Arena } from "./arena/arena";
import { toBlocks } from "./blocks/convert";
import { BlocksEditor } from "./blocks/editor";
import { allNodes } from "./blocks/model";
import type { Spans, Stack } from "./blocks/model";
import { shapeOf } from "./blocks/shapes";
import type { Rename } from "./blocks/workspace";
import { write } from "./blocks/writer";
import { importsFor, withDemo } from "./bundled";
import type { Core, Script } from "./core/core";
import type { Analysis, Message } from "./core/syntax";
import { button, byId, element, notify } from "./dom";
import { History } from "./history";
import { forget, store } from "./storage";
import { TextEditor } from "./text/editor";

interface State {
  script: Script;
  /** Tells scripts apart, whatever they are called. */
  serial: number;
  /** Only the text is stored. These let an undo also bring back where each block lay. */
  blocks?: { stacks: Stack[]; spans: Spans; refused: Map<string, string> };
}

const typingDelayMs = 250;

export class Studio {
  readonly arena: Arena;
  readonly blocks: BlocksEditor;
  private readonly text: TextEditor;
  private readonly history: History<State>;
  private analysis: Analysis = { messages: [] };
  private stored?: State;
  private lastSerial = 0;
  private shownSerial = -1;
  private playedSerial = -1;
  private typingTimer?: number;
  /** For each line that has code, its innermost statement's block. */
  private blockOfLine = new Map<number, string>();

  constructor(
    private readonly core: Core,
    script: Script,
  ) {
    this.history = new History<State>({ script, serial: 0 });
    this.blocks = new BlocksEditor(byId("blocks"), core, (renames) => this.blocksEdited(renames));
    this.text = new TextEditor(byId("source"), byId("assembly"), core.language, (text) => this.typed(text));
    this.arena = new Arena(core, (lines) => {
      this.text.light(this.analysis.tree ? lines : []);
      this.blocks.light(new Set(lines.flatMap((line) => this.blockOfLine.get(line) ?? [])));
    });
    this.show();
  }

  get script(): Script {
    return this.history.current.script;
  }

  open(script: Script): void {
    this.history.add({ script, serial: ++this.lastSerial });
    this.show();
  }

  change(change: Partial<Script>): void {
    this.history.add({ script: { ...this.script, ...change }, serial: this.history.current.serial });
    this.show();
  }

  /** Undo or redo. */
  move(by: -1 | 1): void {
    if (this.history.move(by)) this.show();
  }

  showTab(tab: "source" | "assembly"): void {
    for (const each of ["source", "assembly"]) {
      byId(each).hidden = each !== tab;
      byId(`tab-${each}`).ariaSelected = String(each === tab);
    }
    this.showAssembly();
  }

  private typed(text: string): void {
    this.history.add({ script: { ...this.script, text }, serial: this.history.current.serial }, true);
    this.save();
    byId("blocks").ariaBusy = "true";
    clearTimeout(this.typingTimer);
    this.typingTimer = window.setTimeout(() => this.show(), typingDelayMs);
  }

  private blocksEdited(renames: Rename[]): void {
    const { script, serial, blocks: before } = this.history.current;
    if (!before) return;
    const { workspace } = this.blocks;
    this.blocks.arrange();
    const written = workspace.settle(withDemo(script), renames);
    const { stacks, symbols } = workspace;
    if (JSON.stringify(stacks) === JSON.stringify(before.stacks)) return;
    // Text that was typed keeps its layout when blocks are only moved about.
    const isOnlyMoved =
      idsOf(stacks) === idsOf(before.stacks) && write(stacks, symbols).text === write(before.stacks, symbols).text;
    if (isOnlyMoved) {
      this.history.add({ script, serial, blocks: { ...before, stacks } });
    } else {
      this.history.add({
        script: { ...script, text: written.text },
        serial,
        blocks: { stacks, spans: written.spans, refused: written.refused },
      });
      this.analysis = written.compiled;
    }
    this.showAllButBlocks();
  }

  private show(): void {
    clearTimeout(this.typingTimer);
    const state = this.history.current;
    const { workspace } = this.blocks;
    const isAnother = state.serial !== this.shownSerial;
    this.analysis = this.core.analyze(withDemo(state.script));
    if (this.analysis.tree) {
      const blocks = state.blocks ?? {
        ...toBlocks(this.core, withDemo(state.script), this.analysis),
        refused: new Map(),
      };
      workspace.show(blocks.stacks, this.analysis.symbols);
      workspace.mark(blocks.refused);
      state.blocks = { ...blocks, stacks: workspace.stacks };
    } else if (isAnother) {
      workspace.show([], []);
    }
    this.showAllButBlocks();
    if (isAnother) this.blocks.scrollHome();
  }

  private showAllButBlocks(): void {
    const { script, serial, blocks } = this.history.current;
    const { analysis } = this;
    this.save();
    this.shownSerial = serial;
    byId<HTMLInputElement>("name").value = script.name;
    byId("locked").hidden = analysis.tree !== undefined;
    byId("blocks").ariaBusy = "false";
    byId("blocks").inert = !analysis.tree;
    this.blocks.updatePalette(importsFor(script));
    this.text.showSource(script.text, analysis.messages);
    this.showMessages(analysis.messages, blocks?.refused);
    this.showAssembly();

    // A block comes before those inside it, so the innermost one of a line is the last.
    this.blockOfLine.clear();
    for (const block of allNodes(blocks?.stacks ?? [])) {
      const span = blocks!.spans.get(block.id);
      if (!span || block.kind === "note" || shapeOf(block).output) continue;
      for (let line = this.text.lineAt(span[0]); line <= this.text.lineAt(span[1]); line++)
        this.blockOfLine.set(line, block.id);
    }

    // While the text has an error, the last code that compiled plays on, unless it is another script's.
    const isAnother = serial !== this.playedSerial;
    this.playedSerial = serial;
    if (analysis.tree) this.arena.setScript(withDemo(script), analysis.symbols, isAnother);
    else if (isAnother) this.arena.setScript({ ...script, text: "" }, [], true);
  }

  private save(): void {
    const { current, canUndo, canRedo } = this.history;
    const isStored = store(current.script);
    const wasRenamed = this.stored?.serial === current.serial && this.stored.script.name !== current.script.name;
    if (isStored && wasRenamed) forget(this.stored!.script.name);
    if (isStored) this.stored = current;
    else notify("This browser cannot store your work. Download the .prg file before you leave the page.");
    byId("saved").textContent = isStored ? "Saved in this browser" : "Not saved";
    byId<HTMLButtonElement>("undo").disabled = !canUndo;
    byId<HTMLButtonElement>("redo").disabled = !canRedo;
  }

  private showMessages(messages: Message[], refused: ReadonlyMap<string, string> = new Map()): void {
    const sorted = [...messages].sort((a, b) => a.severity.localeCompare(b.severity) || a.range[0] - b.range[0]);
    byId("messages").replaceChildren(
      ...[...new Set(refused.values())].map((reason) =>
        element("div", "message warning", `A block is left out: ${reason}`),
      ),
      ...sorted.map(({ severity, range, text }) =>
        button(`message ${severity}`, `Line ${this.text.lineAt(range[0])}: ${text}`, () => {
          this.showTab("source");
          this.text.goTo(range[0]);
        }),
      ),
    );
    byId("verdict").textContent = this.analysis.tree ? "Compiles" : "Has errors";
    byId("verdict").className = this.analysis.tree ? "good" : "bad";
  }

  private showAssembly(): void {
    if (byId("assembly").hidden) return;
    const script = withDemo(this.script);
    this.text.showAssembly(this.core.analyze(script).tree ? this.core.assembly(script) : "; The source has errors.");
  }
}

const idsOf = (stacks: Stack[]) =>
  allNodes(stacks)
    .map(({ id }) => id)
    .join();
