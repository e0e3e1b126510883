// Parallel coordinates on a plain canvas. plotly's own need WebGL and eval, and take no keyboard.

import { BrushAxis, shareOf } from "./brush.js";
import { COLOURS, rampAt } from "./charts.js";
import { offerDimensions } from "./chooser.js";
import { isFeasible } from "./designs.js";
import { byId, eachFrame, fill, onResize, tag } from "./dom.js";

const SHADES = 24;
const LINES_OF_A_SKETCH = 500;
const MOST_WIDE_LINES = 120;
const SETTLE_MILLISECONDS = 150;
const PICK_PIXELS = 8;

export class Parallel {
  constructor(store) {
    this.store = store;
    this.element = byId("parallel");
    // All designs in grey, those that pass in colour, and the selected one: each is redrawn on its own.
    this.layers = [0, 1, 2].map(() => tag("canvas", { ariaHidden: "true" }));
    this.turns = [0, 0];
    this.#build();
    store.on("columns", () => this.#build());
    store.on("colour", () => this.#drawPassing());
    store.on("selection", () => this.#drawSelected());
    store.on(
      "brushes",
      eachFrame(() => this.#followBrushes()),
    );
    onResize(this.element, () => this.#drawAll());
    this.element.onclick = (event) => event.target.closest(".track, button") || this.#pick(event);
  }

  #build() {
    const { store } = this;
    this.axes = store.columns.map((dimension) => new BrushAxis(store, dimension));
    const elements = this.axes.map(({ element }) => element);
    fill(this.element, this.layers, elements);
    const unused = store.dimensions.filter((each) => !store.columns.includes(each));
    const onchoose = (dimension) => dimension && store.toggleColumn(dimension);
    offerDimensions(byId("add-column"), unused, { none: "Add an axis…", onchoose });
    this.#drawAll();
  }

  #drawAll() {
    const frame = this.element.getBoundingClientRect();
    this.places = this.axes.map(({ track, dimension }) => {
      const box = track.getBoundingClientRect();
      const foot = box.bottom - frame.top;
      const y = dimension.numbers.map((value) => foot - box.height * shareOf(dimension, value));
      return { x: box.left + box.width / 2 - frame.left, y };
    });
    for (const canvas of this.layers) {
      [canvas.width, canvas.height] = [frame.width * devicePixelRatio, frame.height * devicePixelRatio];
    }
    this.#sketch(0, this.store.table.ids.length, (stride) => this.#drawGrey(stride));
    this.#followBrushes();
    this.#drawSelected();
  }

  #followBrushes() {
    for (const axis of this.axes) axis.update();
    this.#sketch(1, this.store.passing.length, (stride) => this.#drawPassing(stride));
  }

  /** Of many lines, a sample is drawn at once, and all of them once that is on the screen and at rest. */
  #sketch(layer, lines, draw) {
    const stride = Math.max(Math.ceil(lines / LINES_OF_A_SKETCH), 1);
    const turn = ++this.turns[layer];
    draw(stride);
    const complete = () => turn === this.turns[layer] && draw(1);
    if (stride > 1) requestAnimationFrame(() => setTimeout(complete, SETTLE_MILLISECONDS));
  }

  #drawGrey(stride) {
    const context = this.#cleared(0, COLOURS.faint);
    context.globalAlpha = 0.5;
    for (let index = 0; index < this.store.table.ids.length; index += stride) this.#line(context, index);
  }

  #cleared(layer, colour) {
    const context = this.layers[layer].getContext("2d");
    context.reset();
    context.scale(devicePixelRatio, devicePixelRatio);
    // Lines of one device pixel are drawn many times faster than wider ones.
    context.lineWidth = this.store.table.ids.length > MOST_WIDE_LINES ? 1 / devicePixelRatio : 1.2;
    context.strokeStyle = colour;
    return context;
  }

  #line(context, index) {
    context.beginPath();
    for (const { x, y } of this.places) {
      if (Number.isNaN(y[index])) {
        context.stroke();
        context.beginPath();
      } else context.lineTo(x, y[index]);
    }
    context.stroke();
  }

  #drawPassing(stride = 1) {
    const { passing, colour, table } = this.store;
    const context = this.#cleared(1, COLOURS.blue);
    const shades = Array.from({ length: SHADES + 1 }, (_, shade) => rampAt(shade / SHADES));
    context.globalAlpha = Math.min(Math.max(6 / Math.sqrt(passing.length / stride), 0.2), 0.9);
    for (let place = 0; place < passing.length; place += stride) {
      const index = passing[place];
      const shade = colour && shades[Math.round(SHADES * shareOf(colour, colour.numbers[index]))];
      context.strokeStyle = isFeasible(table, index) ? (shade ?? COLOURS.blue) : COLOURS.red;
      this.#line(context, index);
    }
  }

  #drawSelected() {
    const context = this.#cleared(2, "#fff");
    context.lineJoin = "round";
    context.lineWidth = 6;
    this.#line(context, this.store.selected);
    context.strokeStyle = COLOURS.orange;
    context.lineWidth = 3;
    this.#line(context, this.store.selected);
  }

  #pick({ clientX, clientY }) {
    const frame = this.element.getBoundingClientRect();
    const [x, y] = [clientX - frame.left, clientY - frame.top];
    const next = this.places.findIndex((place) => place.x > x);
    if (next < 1) return;
    const [left, right] = this.places.slice(next - 1);
    const share = (x - left.x) / (right.x - left.x);
    let [nearest, least] = [undefined, PICK_PIXELS];
    for (const index of this.store.passing) {
      const distance = Math.abs(left.y[index] + share * (right.y[index] - left.y[index]) - y);
      if (distance < least) [nearest, least] = [index, distance];
    }
    this.store.select(nearest);
  }
}
