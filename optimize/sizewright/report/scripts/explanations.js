// What Python has to say of a design: sensitivities, the costs of limits, and tolerances.

import { breakable, styled, tag, textTable } from "./dom.js";

const BARS_SHOWN = 8;

/** Bars to the left and right of a middle line, all to one scale. */
function signedBars(bars) {
  const longest = Math.max(...bars.map(([, value]) => Math.abs(value))) || 1;
  const rows = bars.map(([name, value, text]) => {
    const width = `${(50 * Math.abs(value)) / longest}%`;
    const bar = tag("div.signed-bar", styled(tag(value < 0 ? "i.down" : "i.up"), { width }));
    return tag("li", tag("span", breakable(name)), bar, tag("span.number", text));
  });
  const rest = rows.splice(rows.length > BARS_SHOWN + 2 ? BARS_SHOWN : rows.length);
  const more = tag("details", tag("summary", `${rest.length} smaller ones`), tag("ul.signed", rest));
  return [tag("ul.signed", rows), rest.length > 0 && more];
}

export function explanation({ title, lead, sentences, bars = [], header, rows = [] }) {
  const lines = sentences.map((sentence) => tag("li", sentence));
  return tag(
    "section.card",
    tag("h2", title),
    lead && tag("p.muted", lead),
    lines.length > 0 && tag("ul.sentences", lines),
    bars.length > 0 && signedBars(bars),
    rows.length > 0 && textTable(header, rows),
  );
}
