// The sortable table of the designs that pass the brushes, a page at a time.

import { designAt, isFeasible } from "./designs.js";
import { breakable, button, byId, eachFrame, fill, tag } from "./dom.js";
import { columnFormat } from "./format.js";

const PAGE_ROWS = 10;
const ROW_STEPS = {
  ArrowDown: 1,
  ArrowUp: -1,
  PageDown: PAGE_ROWS,
  PageUp: -PAGE_ROWS,
  End: 1e9,
  Home: -1e9,
};

export class DesignTable {
  constructor(store) {
    this.store = store;
    this.element = byId("designs");
    this.formats = new Map();
    this.#showSelected();
    store.on("selection columns", () => this.#showSelected());
    store.on("order", () => this.#show(0));
    store.on("pins", () => this.#show(this.page));
    store.on(
      "brushes",
      eachFrame(() => this.#showSelected()),
    );
    byId("page-back").onclick = () => this.#show(this.page - 1);
    byId("page-on").onclick = () => this.#show(this.page + 1);
  }

  #showSelected() {
    const rows = this.store.rows();
    this.#show(Math.floor(Math.max(rows.indexOf(this.store.selected), 0) / PAGE_ROWS), rows);
  }

  #show(page, rows = this.store.rows()) {
    const focused = this.element.contains(document.activeElement) && document.activeElement.id;
    const first = page * PAGE_ROWS;
    const shown = rows.slice(first, first + PAGE_ROWS);
    const entry = shown.includes(this.store.selected) ? this.store.selected : shown[0];
    const body = shown.map((index) => this.#row(index, index === entry));
    this.page = page;
    fill(this.element, tag("thead", this.#header()), tag("tbody", body));
    byId("page-place").textContent = rows.length
      ? `${first + 1} to ${first + shown.length} of ${rows.length}`
      : "No design lies within the brushes.";
    byId("page-back").disabled = page === 0;
    byId("page-on").disabled = first + PAGE_ROWS >= rows.length;
    byId("pager").hidden = this.store.table.ids.length <= PAGE_ROWS && rows.length > 0;
    if (focused) byId(focused)?.focus({ preventScroll: true });
  }

  #header() {
    const { order, columns } = this.store;
    const cells = [null, ...columns].map((dimension, place) => {
      const label = [breakable(dimension?.name ?? "Design"), tag("small", dimension?.unit)];
      const sort = button(label, () => this.store.sortBy(dimension), { id: `sort-${place}` });
      const direction = order.rising ? "ascending" : "descending";
      const ariaSort = order.dimension === dimension ? direction : "none";
      return tag(dimension ? "th.number" : "th", { scope: "col", ariaSort }, sort);
    });
    return tag("tr", cells, tag("th.number", { scope: "col" }, "Compare", tag("small")));
  }

  #text(column, index) {
    if (!this.formats.has(column)) this.formats.set(column, columnFormat(column.cells));
    return this.formats.get(column)(column.cells[index]);
  }

  /** Only one row is a stop for the Tab key; the arrow keys lead to the others. */
  #row(index, isEntry) {
    const { store } = this;
    const id = store.table.ids[index];
    const pinned = store.isPinned({ key: id });
    const pin = button(pinned ? "Pinned" : "Pin", () => store.togglePin(designAt(store.table, index)), {
      id: `pin-${id}`,
      tabIndex: isEntry ? 0 : -1,
      ariaPressed: pinned,
      ariaLabel: `Pin design ${id}`,
    });
    const tags = (store.table.tags[id] ?? []).map((text) => tag("span.tag", text));
    if (!isFeasible(store.table, index)) tags.push(tag("span.tag.fails", "fails"));
    const cells = store.columns.map((column) => tag("td.number", this.#text(column, index)));
    const about = { id: `row-${id}`, tabIndex: isEntry ? 0 : -1, ariaCurrent: index === store.selected };
    const row = tag("tr", about, tag("th", { scope: "row" }, id, tags), cells, tag("td.number", pin));
    row.onclick = (event) => event.target === pin || store.select(index);
    row.onkeydown = (event) => {
      const chooses = event.target === row && (event.key === "Enter" || event.key === " ");
      if (!chooses && !ROW_STEPS[event.key]) return;
      event.preventDefault();
      store.select(index);
      store.step(ROW_STEPS[event.key] ?? 0);
      byId(`row-${store.table.ids[store.selected]}`).focus();
    };
    return row;
  }
}
