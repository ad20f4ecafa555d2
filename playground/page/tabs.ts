import { byId } from "./elements.js";

/** The ARIA tabs pattern: one stop for Tab, and arrows, Home and End within it. */
export function connectTabs(list: HTMLElement): void {
  const tabs = [...list.querySelectorAll<HTMLElement>("[role=tab]")];
  const select = (chosen: HTMLElement): void => {
    for (const tab of tabs) {
      tab.ariaSelected = String(tab === chosen);
      tab.tabIndex = tab === chosen ? 0 : -1;
      Object.assign(byId(tab.getAttribute("aria-controls") ?? ""), { hidden: tab !== chosen, tabIndex: 0 });
    }
  };
  for (const [at, tab] of tabs.entries()) {
    tab.addEventListener("click", () => select(tab));
    tab.addEventListener("keydown", (event) => {
      const index = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 }[event.key];
      if (index === undefined || event.altKey || event.metaKey) return;
      event.preventDefault();
      const next = tabs[(index + tabs.length) % tabs.length];
      select(next);
      next.focus();
    });
  }
  select(tabs[0]);
}
