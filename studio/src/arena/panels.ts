// The instances, the chosen one's values, and the log.
import type { Instance, NamedValue, View } from "../core/view";
import { button, byId, element, refill } from "../dom";

const empty = (text: string) => element("p", "empty", text);
export const secondsOf = (time: number) => `${(time / 1e6).toFixed(2)} s`;

function stateOf({ state, event }: Instance): string {
  return state === "waiting" ? `waits for “${event}”` : state === "latent" ? "waits for the engine" : state;
}

function showInstances({ instances, chosen }: View, choose: (id: number) => void): void {
  const rows = instances.map((each) => ({ id: each.id, name: `${each.program} #${each.id}`, state: stateOf(each) }));
  refill(byId("instances"), [rows, chosen], () => {
    if (rows.length === 0) return [empty("No script is running.")];
    return rows.map(({ id, name, state }) => {
      const row = button("row", "", () => choose(id));
      // A row may be replaced between a press and its release.
      row.onpointerdown = () => choose(id);
      row.append(element("span", "name", name), element("span", "quiet", state));
      row.ariaPressed = String(id === chosen);
      return row;
    });
  });
}

function showValues({ instances, chosen, locals, globals, stack, opcode }: View): void {
  const calls = instances.find((each) => each.id === chosen)?.calls;
  const row = (name: string, ...values: (Node | string)[]) =>
    element("div", "row", element("span", "name", name), element("span", "value", ...values));
  const named = (values: NamedValue[]) => values.map(({ name, value }) => row(name, value));
  refill(byId("values"), [calls, locals, globals, stack, opcode], () => [
    ...(opcode ? [row("Next opcode", element("b", "opcode", opcode.text))] : []),
    ...(calls
      ? [
          row("Stack", ...(stack.length > 0 ? stack.map((value) => element("span", "cell", value)) : ["empty"])),
          row("In", calls.map(({ routine, line }) => `${routine}:${line}`).join(" ‹ ")),
          ...named(locals),
        ]
      : [empty("A running script's variables and stack show here. To catch a quick one, pause before you cast it.")]),
    ...(globals.length > 0 ? [element("h3", "", "Shared"), ...named(globals)] : []),
  ]);
}

function showLog({ log }: View): void {
  const pane = byId("log");
  const follows = pane.scrollHeight - pane.scrollTop - pane.clientHeight < 30;
  const lines = () =>
    log.map(({ kind, time, text }) =>
      element("div", `line ${kind}`, element("span", "quiet", secondsOf(time)), element("span", "", text)),
    );
  const changed = refill(pane, log, () => (log.length > 0 ? lines() : [empty("What scripts print shows here.")]));
  if (changed && follows) pane.scrollTop = pane.scrollHeight;
}

export function showPanels(view: View, choose: (id: number) => void): void {
  showInstances(view, choose);
  showValues(view);
  showLog(view);
}
