// The front plot: a click selects a design, and a dragged box brushes both axes.

import { axisLayout, COLOURS, literal, plot, RAMP } from "./charts.js";
import { offerDimensions } from "./chooser.js";
import { isFeasible } from "./designs.js";
import { byId } from "./dom.js";
import { titled, withUnit } from "./format.js";

// Markers closer than this share of an axis hide each other, so a large front draws only one of them.
const GRAIN = 1 / 110;
const MANY_MARKERS = 600;
const REST_MILLISECONDS = 120;

export class FrontPlot {
  /** `earlier` is the table of the stored result, if this one was solved again. */
  constructor(store, earlier) {
    this.store = store;
    this.earlier = earlier;
    this.element = byId("front-plot");
    const [first, second, third] = store.dimensions;
    [this.x, this.y] = [first, second ?? first];
    store.setColour(third?.group === "Objectives" ? third : leadingVariable(store.dimensions, first));
    byId("front-log").checked = [this.x, this.y].some((each) => decades(each) >= 3);
    this.#findDrawn();
    this.#offerAxes();
    this.draw();
    this.#listen();
  }

  /** Where the file holds the drawings of only some designs, those are marked. */
  #findDrawn() {
    const { ids, pictures } = this.store.table;
    const drawn = [...ids.keys()].filter((index) => pictures[ids[index]]?.drawings.length);
    this.drawn = this.store.loadPictures || drawn.length === ids.length ? [] : drawn;
    byId("front-drawn").hidden = !this.drawn.length;
  }

  #offerAxes() {
    const { dimensions, colour } = this.store;
    for (const axis of ["x", "y"]) {
      const onchoose = (dimension) => {
        this[axis] = dimension;
        this.draw();
      };
      offerDimensions(byId(`front-${axis}`), dimensions, { chosen: this[axis], onchoose });
    }
    const onchoose = (dimension) => this.store.setColour(dimension);
    offerDimensions(byId("front-colour"), dimensions, { chosen: colour, none: "none", onchoose });
  }

  #listen() {
    const { element, store } = this;
    element.on("plotly_click", ({ points }) => store.select(points[0].customdata));
    element.on("plotly_selected", (box) => {
      if (!box?.range) return;
      store.brush(this.x, box.range.x);
      store.brush(this.y, box.range.y);
    });
    element.on("plotly_doubleclick", () => store.clearBrushes());
    element.addEventListener("keydown", (event) => {
      const step = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 }[event.key];
      if (!step) return;
      event.preventDefault();
      store.step(step);
    });
    for (const option of ["front-zoom", "front-log"]) byId(option).onchange = () => this.draw();
    store.on("selection colour pins design", () => this.#drawAfter(0));
    // plotly takes longer than a frame, so it waits until the brush rests.
    store.on("brushes", () => this.#drawAfter(REST_MILLISECONDS));
  }

  #drawAfter(milliseconds) {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.draw(), milliseconds);
  }

  draw() {
    const { store } = this;
    const passing = new Set(store.passing);
    const zoomed = byId("front-zoom").checked && passing.size > 0;
    const others = zoomed ? [] : [...store.table.ids.keys()].filter((index) => !passing.has(index));
    const pinned = store.pins.map(({ key }) => store.table.ids.indexOf(key));
    const inView = (indices) => indices.filter((index) => index >= 0 && (!zoomed || passing.has(index)));
    const ring = (symbol, size, color, width) => ({ symbol, size, color, line: { width } });
    const traces = [
      this.#earlierTrace(),
      this.#marks(this.#thinned(others), { color: COLOURS.faint, size: 6 }),
      this.#passingTrace(),
      this.#failingTrace(),
      this.#marks(inView(this.drawn), { color: COLOURS.ink, size: 11, symbol: "circle-open" }),
      this.#marks(inView(pinned), ring("square-open", 15, COLOURS.ink, 1.5)),
      this.#marks(inView([store.selected]), ring("circle-open", 18, COLOURS.orange, 3)),
      this.#trialTrace(),
    ];
    byId("front-log").parentElement.hidden = [this.x, this.y].every((each) => decades(each) < 1);
    plot(this.element, traces, {
      drag: "select",
      selectdirection: "d",
      selections: [],
      xaxis: this.#axis(this.x),
      yaxis: this.#axis(this.y),
      annotations: inView([store.table.knee ?? -1]).map((index) => this.#kneeLabel(index)),
    });
  }

  #axis(dimension) {
    const scale = isLog(dimension)
      ? { type: "log", dtick: decades(dimension) < 3 ? "D2" : undefined, minorloglabels: "complete" }
      : { type: "linear", ...wordTicks(dimension) };
    return axisLayout(titled(dimension), { zeroline: false, ...scale });
  }

  #thinned(indices) {
    if (indices.length <= MANY_MARKERS) return indices;
    const cellOn = (dimension) => {
      const values = indices.map((index) => placeOn(dimension, index)).filter(Number.isFinite);
      const low = values.reduce((a, b) => Math.min(a, b), Number.MAX_VALUE);
      const width = values.reduce((a, b) => Math.max(a, b), low) - low || 1;
      return (index) => Math.round((placeOn(dimension, index) - low) / width / GRAIN);
    };
    const [column, row] = [cellOn(this.x), cellOn(this.y)];
    return [...new Map(indices.map((index) => [`${column(index)} ${row(index)}`, index])).values()];
  }

  #marks(indices, marker) {
    const [x, y] = [this.x, this.y].map(({ numbers }) => indices.map((index) => numbers[index]));
    return { x, y, customdata: indices, marker, mode: "markers", hoverinfo: "skip" };
  }

  #passingTrace() {
    const { colour, table } = this.store;
    const indices = this.#thinned(this.store.passing.filter((index) => isFeasible(table, index)));
    const marker = { color: COLOURS.blue, size: indices.length > 150 ? 6 : 9 };
    if (colour) {
      Object.assign(marker, {
        color: indices.map((index) => colour.numbers[index]),
        cmin: colour.low,
        cmax: colour.high,
        colorscale: RAMP.map((each, place) => [place / (RAMP.length - 1), each]),
        colorbar: {
          title: { text: literal(titled(colour)), side: "right" },
          thickness: 9,
          outlinewidth: 0,
          xpad: 4,
          exponentformat: "e",
          minexponent: 5,
          ...wordTicks(colour),
        },
      });
    }
    return this.#withHover(indices, marker, "");
  }

  /** Only a table of existing designs has any that fail. */
  #failingTrace() {
    const { passing, table } = this.store;
    const indices = this.#thinned(passing.filter((index) => !isFeasible(table, index)));
    return this.#withHover(indices, { color: COLOURS.red, size: 9, symbol: "x" }, ", which fails");
  }

  #withHover(indices, marker, remark) {
    const { colour, table } = this.store;
    const shown = [...new Set([this.x, this.y, colour ?? this.x])];
    const hovertext = indices.map((index) => {
      const lines = shown.map(({ name, cells, unit }) => literal(`${name}: ${withUnit(cells[index], unit)}`));
      return [`<b>Design ${table.ids[index]}${remark}</b>`, ...lines].join("<br>");
    });
    return { ...this.#marks(indices, marker), hovertext, hoverinfo: "text" };
  }

  #earlierTrace() {
    const columnOf = ({ name }) => this.earlier?.[name] ?? [];
    const marker = { color: "#8792a0", size: 6, symbol: "circle-open" };
    return { x: columnOf(this.x), y: columnOf(this.y), marker, mode: "markers", hoverinfo: "skip" };
  }

  #trialTrace() {
    const { trial } = this.store;
    const at = ({ name, words }) => {
      const value = trial?.values.find((each) => each.name === name)?.value;
      return [words.length || value === undefined ? null : value];
    };
    const marker = trial?.feasible
      ? { symbol: "diamond", size: 13, color: COLOURS.orange }
      : { symbol: "x", size: 13, color: COLOURS.red };
    const hovertext = trial?.feasible ? "Your changed design" : "Your changed design, which fails";
    return { x: at(this.x), y: at(this.y), marker, mode: "markers", hovertext, hoverinfo: "text" };
  }

  #kneeLabel(index) {
    const [x, y] = [placeOn(this.x, index), placeOn(this.y, index)];
    // Towards the better side of both objectives, where no design can lie.
    const [ax, ay] = [this.x.sense === "max" ? 26 : -26, this.y.sense === "min" ? 26 : -26];
    const arrow = { ax, ay, arrowhead: 0, arrowwidth: 1, standoff: 9, arrowcolor: COLOURS.ink };
    return { x, y, text: "knee", bgcolor: "#fff", visible: Number.isFinite(x + y), ...arrow };
  }
}

const decades = ({ low, high, words }) => (low > 0 && !words.length ? Math.log10(high / low) : 0);

const isLog = (dimension) => byId("front-log").checked && decades(dimension) >= 1;

function placeOn(dimension, index) {
  return isLog(dimension) ? Math.log10(dimension.numbers[index]) : dimension.numbers[index];
}

/** The variable that follows an objective most closely, and so says most about the front. */
function leadingVariable(dimensions, objective) {
  const centred = ({ numbers }) => {
    const mean = numbers.reduce((sum, each) => sum + each, 0) / numbers.length;
    return numbers.map((each) => each - mean);
  };
  const dot = (a, b) => a.reduce((sum, each, index) => sum + each * b[index], 0);
  const target = centred(objective);
  const varied = dimensions.filter(({ group, varies }) => group === "Variables" && varies);
  const fits = varied.map(centred).map((each) => dot(each, target) ** 2 / dot(each, each));
  return varied[fits.indexOf(Math.max(...fits))] ?? null;
}

function wordTicks({ words, whole, low, high }) {
  if (words.length) return { tickvals: [...words.keys()], ticktext: words.map(literal) };
  return whole && high - low < 8 ? { dtick: 1 } : {};
}
