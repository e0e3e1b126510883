// A design's drawings and diagrams, as Python has computed them.

import { axisLayout, literal, plot } from "./charts.js";
import { button, byId, fill, styled, tag } from "./dom.js";

/** As an image, a drawing can neither run a script nor touch the page. */
export function drawingFigure({ part, svg }, label) {
  const src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  const alt = `Drawing of ${part ? `${part}, ` : ""}${label}`;
  const enlarge = () => {
    byId("enlarged-title").textContent = alt;
    fill(byId("enlarged-drawing"), tag("img", { src, alt }));
    byId("enlarged").showModal();
  };
  const picture = button(tag("img", { src, alt }), enlarge, { title: "Enlarge" });
  return tag("figure.drawing", picture);
}

function curveTrace({ label, style, colour, x, y, notes }) {
  const common = { name: literal(label), y, hoverinfo: "x+y+name", hoverlabel: { namelength: -1 } };
  if (style === "bars") return { ...common, x: x.map(literal), type: "bar", marker: { color: colour } };
  if (style === "points") {
    const marker = { color: colour, size: 7 };
    const text = { text: notes.map(literal), textposition: "top center", cliponaxis: false };
    return { ...common, x, mode: "markers+text", marker, ...text };
  }
  const line = style === "limit" ? { width: 1.3, dash: "5px,4px" } : { width: 2 };
  return { ...common, x, mode: "lines", line: { color: colour, ...line } };
}

function legendEntry({ label, style, colour }) {
  return tag("li", styled(tag(`i.${style}`), { color: colour }), label);
}

function drawDiagram(figure, diagram) {
  const [caption, chart, legend] = figure.children;
  const type = diagram.curves.some(({ style }) => style === "bars") ? "category" : "linear";
  fill(caption, diagram.title);
  fill(legend, diagram.curves.length > 1 && diagram.curves.map(legendEntry));
  chart.ariaLabel = `${diagram.title}: ${diagram.y} against ${diagram.x}`;
  plot(chart, diagram.curves.map(curveTrace), {
    xaxis: axisLayout(diagram.x, { type, hoverformat: type === "linear" ? ".5~g" : "" }),
    yaxis: axisLayout(diagram.y, { hoverformat: ".5~g", ...(diagram.toScale && { scaleanchor: "x" }) }, true),
  });
}

/** Draws one diagram at a time, so that the page stays quick; each is hidden until it is this design's. */
export class Diagrams {
  constructor(element) {
    this.element = element;
  }

  show(diagrams) {
    const { element } = this;
    clearTimeout(this.timer);
    for (const figure of element.children) figure.classList.add("pending");
    for (const figure of [...element.children].slice(diagrams.length)) {
      Plotly.purge(figure.children[1]);
      figure.remove();
    }
    while (element.children.length < diagrams.length) {
      const parts = [tag("figcaption"), tag("div.chart", { role: "img" }), tag("ul.legend")];
      element.append(tag("figure.diagram.pending", parts));
    }
    const drawFrom = (place) => {
      if (place === diagrams.length) return;
      this.timer = setTimeout(() => {
        drawDiagram(element.children[place], diagrams[place]);
        element.children[place].classList.remove("pending");
        drawFrom(place + 1);
      }, 10);
    };
    drawFrom(0);
  }

  /** Hides the diagrams but keeps their room, so that the page does not jump. */
  blank() {
    clearTimeout(this.timer);
    for (const figure of this.element.children) figure.classList.add("pending");
  }
}
