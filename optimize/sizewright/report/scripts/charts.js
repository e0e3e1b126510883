// The look that all plots share.

import { onResize } from "./dom.js";

export const COLOURS = {
  ink: "#1c2530",
  blue: "#1f5fa8",
  orange: "#d9730d",
  red: "#c0362c",
  faint: "#d5dbe3",
};

/** From dark to light, and readable with any kind of colour vision. */
export const RAMP = ["#2b2a78", "#1f5fa8", "#1b9aa0", "#5fb760", "#d9bf1e"];

/** plotly reads tags and entities in any text that it is given. */
export const literal = (text) =>
  text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

/** A long title would be cut off beside a low chart. */
const folded = (text) => text.replace(/(?=.{35})(.{17,34}) /g, "$1<br>");

export function axisLayout(title, more = {}, upright = false) {
  return {
    title: { text: upright ? folded(literal(title)) : literal(title), standoff: 8, font: { size: 12.5 } },
    automargin: true,
    exponentformat: "e",
    minexponent: 5,
    gridcolor: "#e9edf2",
    zerolinecolor: "#c5cdd7",
    linecolor: "#9aa5b1",
    showline: true,
    ...more,
  };
}

export function plot(element, traces, layout) {
  const isNew = !element.data;
  const font = { family: getComputedStyle(element).fontFamily, size: 12, color: COLOURS.ink };
  const common = {
    font,
    margin: { l: 52, r: 12, t: 12, b: 44 },
    hovermode: "closest",
    hoverlabel: { bgcolor: "#fff", bordercolor: "#9aa5b1", font, align: "left" },
    showlegend: false,
    // A finger that drags must scroll the page.
    dragmode: matchMedia("(pointer: coarse)").matches ? false : (layout.drag ?? "zoom"),
  };
  Plotly.react(element, traces, { ...common, ...layout }, { displayModeBar: false, showTips: false });
  if (isNew) onResize(element, () => Plotly.relayout(element, { autosize: true }));
}

/** The colour of the ramp at a share from 0 to 1. */
export function rampAt(share) {
  const place = Math.min(share * (RAMP.length - 1), RAMP.length - 1.000001);
  const [from, to] = RAMP.slice(Math.floor(place));
  const channel = (start) => {
    const [a, b] = [from, to].map((hex) => Number.parseInt(hex.slice(start, start + 2), 16));
    return Math.round(a + (b - a) * (place % 1));
  };
  return `rgb(${[1, 3, 5].map(channel)})`;
}
