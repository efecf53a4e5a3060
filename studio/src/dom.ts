// Text reaches the page only as text nodes, through these.

export const byId = <T extends HTMLElement = HTMLElement>(id: string) => document.getElementById(id) as T;

export function element<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  className: string,
  ...children: (Node | string)[]
) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

export function button(className: string, label: string, onclick: () => void): HTMLButtonElement {
  return Object.assign(element("button", className, label), { onclick });
}

const shown = new WeakMap<HTMLElement, string>();

/** Fills `parent` anew, unless it shows this `state` already. Says whether it did. */
export function refill(parent: HTMLElement, state: unknown, children: () => (Node | string)[]): boolean {
  const key = JSON.stringify(state);
  if (shown.get(parent) === key) return false;
  shown.set(parent, key);
  parent.replaceChildren(...children());
  return true;
}

/** A message that stays until it is dismissed or replaced. */
export function notify(message: string, action?: { label: string; run: () => void }): void {
  const notice = byId("notice");
  const closing = (run?: () => void) => () => {
    notice.hidden = true;
    run?.();
  };
  notice.replaceChildren(
    element("span", "", message),
    ...(action ? [button("", action.label, closing(action.run))] : []),
    button("", "Close", closing()),
  );
  notice.hidden = false;
}
