// One axis of the parallel coordinates, with a brush that works by pointer and by keyboard.

import { breakable, button, tag } from "./dom.js";
import { number } from "./format.js";

const KEY_STEPS = { ArrowUp: 1, ArrowRight: 1, ArrowDown: -1, ArrowLeft: -1, PageUp: 5, PageDown: -5 };
const STEPS_TO_AN_AXIS = 50;
const LEAST_DRAG_PIXELS = 4;

/** Where a value lies on its axis, from 0 at the foot to 1 at the top. */
export function shareOf({ low, high, varies }, value) {
  return varies ? (value - low) / (high - low) : 0.5;
}

export class BrushAxis {
  constructor(store, dimension) {
    this.store = store;
    this.dimension = dimension;
    this.band = tag("div.band");
    this.handles = dimension.varies ? [this.#handle(0), this.#handle(1)] : [];
    this.track = tag("div.track", this.band, this.handles);
    if (dimension.varies) this.track.onpointerdown = (event) => this.#drag(event);
    const { name, unit, group, low, high } = dimension;
    const remove = button("×", () => store.toggleColumn(dimension), { ariaLabel: `Remove the axis ${name}` });
    this.element = tag(
      `div.axis.${group === "Objectives" ? "objective" : ""}`,
      tag("div.axis-name", tag("span", breakable(name), unit && tag("small", ` ${unit}`)), remove),
      tag("div.axis-end", this.#text(high)),
      this.track,
      tag("div.axis-end", this.#text(low)),
    );
    this.update();
  }

  get #range() {
    return this.store.brushes.get(this.dimension) ?? [this.dimension.low, this.dimension.high];
  }

  #text(value) {
    return this.dimension.words[Math.round(value)] ?? number(value, 4);
  }

  #set(range) {
    const { low, high } = this.dimension;
    const coversAll = Math.min(...range) <= low && Math.max(...range) >= high;
    this.store.brush(this.dimension, coversAll ? null : range);
  }

  #handle(end) {
    const { name, low, high, whole } = this.dimension;
    const ariaLabel = `${end ? "Highest" : "Lowest"} ${name}`;
    const about = { role: "slider", tabIndex: 0, ariaLabel, ariaOrientation: "vertical" };
    const handle = tag("div.handle", { ...about, ariaValueMin: low, ariaValueMax: high }, tag("span"));
    const fine = (high - low) / STEPS_TO_AN_AXIS;
    handle.onkeydown = (event) => {
      const range = [...this.#range];
      const moved = range[end] + KEY_STEPS[event.key] * (whole ? Math.ceil(fine) : fine);
      const wanted = { Home: low, End: high }[event.key] ?? moved;
      if (event.key === "Escape") this.store.brush(this.dimension, null);
      if (Number.isNaN(wanted)) return;
      event.preventDefault();
      const [least, most] = end ? [range[0], high] : [low, range[1]];
      range[end] = Math.min(Math.max(wanted, least), most);
      this.#set(range);
    };
    return handle;
  }

  /** Dragging a handle moves it, dragging the band slides it, and elsewhere starts a new one. */
  #drag(down) {
    const { low, high } = this.dimension;
    const box = this.track.getBoundingClientRect();
    const valueAt = ({ clientY }) => {
      const share = (box.bottom - clientY) / box.height;
      return share >= 1 ? high : low + (high - low) * Math.max(share, 0);
    };
    const [start, range] = [valueAt(down), this.#range];
    const end = this.handles.findIndex((handle) => handle.contains(down.target));
    const slides = down.target === this.band;
    let moved = false;
    this.track.setPointerCapture(down.pointerId);
    this.track.onpointermove = (event) => {
      moved ||= Math.abs(event.clientY - down.clientY) >= LEAST_DRAG_PIXELS;
      if (!moved) return;
      const shift = Math.min(Math.max(valueAt(event) - start, low - range[0]), high - range[1]);
      if (slides) this.#set(range.map((each) => each + shift));
      else this.#set([end < 0 ? start : range[1 - end], valueAt(event)]);
    };
    this.track.onlostpointercapture = () => {
      this.track.onpointermove = null;
      if (!moved && end < 0 && !slides) this.store.brush(this.dimension, null);
    };
  }

  update() {
    const { dimension } = this;
    const range = this.#range.map((value) => Math.min(Math.max(value, dimension.low), dimension.high));
    const [foot, top] = range.map((value) => 100 * shareOf(dimension, value));
    this.element.classList.toggle("brushed", this.store.brushes.has(dimension));
    Object.assign(this.band.style, { bottom: `${foot}%`, height: `${top - foot}%` });
    // On an axis of whole numbers or words, a handle names the last one that it lets through.
    const named = dimension.whole ? [Math.ceil(range[0]), Math.floor(range[1])] : range;
    this.handles.forEach((handle, end) => {
      handle.style.bottom = `${end ? top : foot}%`;
      handle.ariaValueNow = range[end];
      handle.ariaValueText = this.#text(named[end]);
      handle.firstChild.textContent = handle.ariaValueText;
    });
  }
}
