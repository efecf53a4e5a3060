// The buttons that fire triggers.
import { isList } from "../blocks/model";
import type { Argument } from "../core/core";
import type { Head, ScriptSymbol, Trigger } from "../core/syntax";
import { button, byId, element, refill } from "../dom";
import { sides } from "./scene";

type Fire = (trigger: Trigger, subject: string, values: Argument[]) => void;

/** The duel can cast it: an event whose one value is the caster. */
export const isSpell = ({ trigger, members }: ScriptSymbol) =>
  trigger === "event" && members.length === 1 && members[0].type === "int";

function spellRow(name: string, fire: Fire): HTMLElement {
  const casts = sides.map((side, caster) => {
    const cast = button(side.name.toLowerCase(), side.name, () =>
      fire("event", name, [{ type: "int", value: caster }]),
    );
    cast.ariaLabel = cast.title = `${side.name} casts ${name}`;
    return cast;
  });
  return element("div", "row", element("span", "name", name), ...casts);
}

/** A list is passed empty, and an entity or a task as none. */
function inputFor({ name, type }: Head): { input?: HTMLInputElement; read: () => Argument } {
  if (isList(type) || type === "entity" || type === "task") return { read: () => ({ type, value: [] }) };
  const kind = type === "bool" ? "checkbox" : type === "string" ? "text" : "number";
  const input = Object.assign(element("input", ""), { type: kind, placeholder: name, title: name, ariaLabel: name });
  const number = () => (type === "float" ? Number(input.value) : Number(input.value) | 0);
  return {
    input,
    read: () => ({ type, value: type === "bool" ? input.checked : type === "string" ? input.value : number() }),
  };
}

const verbs = { never: "Start", event: "Fire", click: "Click", collide: "Hit", pickup: "Pick up" };

function triggerRow(program: ScriptSymbol, fire: Fire): HTMLElement {
  if (isSpell(program)) return spellRow(program.subject!, fire);
  const trigger = program.trigger as keyof typeof verbs;
  const name = trigger === "never" ? program.name : program.subject!;
  const inputs = program.members.map(inputFor);
  const go = button("", verbs[trigger], () =>
    fire(
      trigger,
      trigger === "never" ? `work:${name}` : name,
      inputs.map(({ read }) => read()),
    ),
  );
  go.ariaLabel = `${verbs[trigger]} ${name}`;
  return element("div", "row", element("span", "name", name), ...inputs.flatMap(({ input }) => input ?? []), go);
}

export function showTriggers(programs: ScriptSymbol[], stockSpells: string[], fire: Fire): void {
  const keyOf = ({ trigger, subject, name }: ScriptSymbol) => `${trigger} ${trigger === "never" ? name : subject}`;
  const own = [
    ...new Map(programs.filter((each) => each.trigger !== "init").map((each) => [keyOf(each), each])).values(),
  ];
  refill(byId("triggers"), [own.map((each) => [keyOf(each), each.members]), stockSpells], () => [
    ...(own.length > 0
      ? own.map((each) => triggerRow(each, fire))
      : [element("p", "empty", "A block from Events gets a button here.")]),
    element("h3", "", "The demo's spells"),
    ...stockSpells.map((name) => spellRow(name, fire)),
  ]);
}
