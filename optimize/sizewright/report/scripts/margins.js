// A margin bar for each requirement and rule, the tightest first.

import { breakable, fill, styled, tag } from "./dom.js";
import { limitText, marginText, withUnit } from "./format.js";

const ALWAYS_SHOWN = 8;

export const stateOf = ({ margin, binding }) => (margin < 0 ? "fails" : binding ? "binds" : "holds");

/** To the right of the limit up to 100 %, and to the left of it if the requirement fails. */
export function marginBar(check) {
  const length = Math.min(Math.abs(check.margin), 1);
  const width = check.margin < 0 ? 4 + 14 * length : 82 * length;
  const bar = tag("div.margin-bar", { ariaHidden: "true" }, styled(tag("i"), { width: `${width}%` }));
  return tag(`div.margin.${stateOf(check)}`, bar, tag("span", marginText(check)));
}

function marginRow(check) {
  const where = check.where && stateOf(check) !== "holds" ? `At ${check.where}.` : "";
  const own = check.kind === "requirement";
  return tag(
    "li",
    tag("div.what", tag("b", breakable(check.name)), own && tag("span.tag", "yours")),
    tag("div.against", `${withUnit(check.value, check.unit)} `, tag("span.muted", limitText(check))),
    marginBar(check),
    tag("small", own ? tag("code", check.formula) : check.formula, where && ` ${where}`),
  );
}

/** A rule that only asks for a whole number has no margin, and goes last unless it fails. */
const tightness = ({ sense, margin }) => (sense === "whole" && margin >= 0 ? Number.MAX_VALUE : margin);

export function showMargins(element, design) {
  const checks = [...design.checks].sort((a, b) => tightness(a) - tightness(b));
  const matters = (check, place) =>
    place < ALWAYS_SHOWN || check.kind === "requirement" || stateOf(check) !== "holds";
  const rest = checks.length > ALWAYS_SHOWN + 2 ? checks.filter((...each) => !matters(...each)) : [];
  const first = checks.filter((check) => !rest.includes(check));
  const more = tag(
    "details",
    { open: Boolean(element.querySelector("details")?.open) },
    tag("summary", `${rest.length} more with room to spare`),
    tag("ul.margins", rest.map(marginRow)),
  );
  const none = !checks.length && tag("p.muted", "The study has no requirements.");
  fill(element, none, tag("ul.margins", first.map(marginRow)), rest.length > 0 && more);
}
