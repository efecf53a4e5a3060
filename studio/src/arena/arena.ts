// Plays the duel in real time, and connects the controls under it.
import { demo, spells } from "../bundled";
import type { Argument, Core, Script } from "../core/core";
import type { ScriptSymbol, Trigger } from "../core/syntax";
import type { View } from "../core/view";
import { byId } from "../dom";
import { secondsOf, showPanels } from "./panels";
import { drawScene } from "./scene";
import { playSound } from "./sounds";
import { isSpell, showTriggers } from "./triggers";

const frameMs = 16;
/** On a slow machine, the game slows down and the page goes on answering. */
const mostFramesAtOnce = 4;
/** A line that ran stays lit so long, or nobody would see it. */
const glowMs = 350;

export class Arena {
  private readonly canvas = byId<HTMLCanvasElement>("scene");
  private readonly timeline = byId<HTMLInputElement>("timeline");
  private view: View;
  private modules: Record<string, Script> = {};
  private deck: string[] = [];
  private fileName = "";
  private isPaused = false;
  private isMuted = false;
  private chosen = 0;
  private playedUntil = 0;
  private restsUntil = 0;
  /** When each line last ran. */
  private readonly glowing = new Map<number, number>();

  constructor(
    private readonly core: Core,
    private readonly light: (lines: number[]) => void,
  ) {
    this.view = core.view();
    byId("pause").onclick = () => this.act(!this.isPaused);
    byId("step-frame").onclick = () => this.act(true, () => core.play(1, true));
    byId("step-opcode").onclick = () => this.act(true, () => core.stepOpcode());
    this.timeline.oninput = () => this.act(true, () => core.seek(this.timeline.valueAsNumber));
    byId("restart").onclick = () => this.restart();
    byId("duel").onclick = () => {
      this.restart();
      this.isPaused = false;
      this.fire("never", "duel:duel", [{ type: "string[]", value: this.deck }]);
    };
    byId("mute").onclick = () => (byId("mute").ariaPressed = String((this.isMuted = !this.isMuted)));
    new ResizeObserver(() => this.draw()).observe(this.canvas);
    requestAnimationFrame((now) => this.tick(now));
  }

  /** Reloads the script into the running duel. A spell of the demo gives way to a program that has its event. */
  setScript(script: Script, symbols: ScriptSymbol[], isAnother: boolean): void {
    const programs = symbols.filter((symbol) => symbol.kind === "program");
    const stock = Object.keys(spells)
      .map((file) => file.replace(/\.prg$/, ""))
      .filter((name) => !programs.some((each) => each.trigger === "event" && each.subject === name));
    const stockModule = (name: string, text: string) => [name, { name: `demo/${name}.prg`, text, libraries: demo }];
    this.modules = {
      ...Object.fromEntries([
        stockModule("duel", demo["duel.prg"]),
        ...stock.map((name) => stockModule(name, spells[`${name}.prg`])),
      ]),
      work: script,
    };
    this.fileName = script.name;
    this.deck = [...new Set(programs.filter(isSpell).map((each) => each.subject!)), ...stock];
    showTriggers(programs, stock, (...args) => this.fire(...args));
    if (isAnother) this.restart();
    else this.act(this.isPaused, () => this.core.setCode(this.modules));
  }

  draw(): void {
    drawScene(this.canvas, this.view, document.documentElement.dataset.theme === "dark");
  }

  private restart(): void {
    this.chosen = 0;
    this.act(this.isPaused, () => {
      this.core.restart();
      this.core.setCode(this.modules);
    });
  }

  private fire(trigger: Trigger, subject: string, values: Argument[]): void {
    this.act(this.isPaused, () => this.core.fire(trigger, subject, values));
  }

  private act(isPaused: boolean, change?: () => void): void {
    this.isPaused = isPaused;
    change?.();
    this.glowing.clear();
    this.show();
  }

  private tick(now: number): void {
    requestAnimationFrame((next) => this.tick(next));
    const due = Math.floor((now - this.playedUntil) / frameMs);
    this.playedUntil += due * frameMs;
    if (this.isPaused || due <= 0) return;
    if (!this.view.idle && now >= this.restsUntil) {
      const began = performance.now();
      const heardUntil = this.view.time;
      this.core.play(Math.min(due, mostFramesAtOnce));
      this.show();
      for (const line of this.view.ranLines) this.glowing.set(line, now);
      const sounds = this.view.duel.noises.filter((noise) => noise.began > heardUntil).map((noise) => noise.sound);
      if (!this.isMuted) new Set(sounds).forEach((sound) => playSound(sound));
      // Frames that were heavy leave the page as much time again.
      const spent = performance.now() - began;
      if (spent > frameMs) this.restsUntil = performance.now() + spent;
    }
    for (const [line, ran] of this.glowing) if (now - ran > glowMs) this.glowing.delete(line);
    this.lightLines();
  }

  private lightLines(): void {
    const { instances, chosen, opcode, ranLines } = this.view;
    const calls = instances.find((each) => each.id === chosen && each.isOwn)?.calls ?? [];
    const standing = calls
      .filter((call) => call.file === this.fileName)
      .map((call) => call.line)
      .slice(0, 1);
    const ran = !this.isPaused ? this.glowing.keys() : opcode || standing.length > 0 ? [] : ranLines;
    this.light([...new Set([...standing, ...ran])]);
  }

  private show(): void {
    const view = (this.view = this.core.view(this.chosen));
    this.draw();
    showPanels(view, (id) => this.act(this.isPaused, () => (this.chosen = id)));
    this.lightLines();
    Object.assign(this.timeline, { min: view.firstFrame, max: view.lastFrame, value: view.frame });
    this.timeline.disabled = view.firstFrame === view.lastFrame;
    byId("clock").textContent = secondsOf(view.time);
    byId("clock").title = `Frame ${view.frame}`;
    byId("pause").textContent = this.isPaused ? "Play" : "Pause";
    byId("pause").classList.toggle("primary", this.isPaused);
    byId("arena-problem").hidden = !view.problem;
    byId("arena-problem").textContent =
      `The arena cannot run this script, but you can edit and download it.\n${view.problem.split("\n")[0]}`;
  }
}
