// A margin bar for each requirement and rule, the tightest first.

import { breakable, fill, styled, tag, withCode } from "./dom.js";
import { checkTexts, marginText } from "./format.js";

const ALWAYS_SHOWN = 8;

export const stateOf = ({ margin, binding }) => (margin < 0 ? "fails" : binding ? "binds" : "holds");

/** To the right of the limit, or to its left if the check fails. The root keeps 1 % and 5 % apart. */
export function marginBar(check) {
  const length = Math.sqrt(Math.min(Math.abs(check.margin), 1));
  const width = check.margin < 0 ? 4 + 14 * length : 82 * length;
  const about = { ariaHidden: "true", title: "On a square-root scale, up to 100 %" };
  const bar = tag("div.margin-bar", about, styled(tag("i"), { width: `${width}%` }));
  return tag(`div.margin.${stateOf(check)}`, bar, tag("span", marginText(check)));
}

function marginRow(check) {
  const where = check.where && stateOf(check) !== "holds" ? `(at ${check.where})` : "";
  const [value, wanted] = checkTexts(check);
  const own = check.kind === "requirement";
  return tag(
    "li",
    tag("div.what", tag("b", breakable(check.name)), own && tag("span.tag", "yours")),
    tag("div.against", value, tag("span.muted", wanted)),
    marginBar(check),
    tag("small", own ? tag("code", check.formula) : withCode(check.formula), where && ` ${where}`),
  );
}

/** A rule that only asks for a whole number has no margin, and goes last unless it fails. */
const tightness = ({ sense, margin }) => (sense === "whole" && margin >= 0 ? Number.MAX_VALUE : margin);

const byTightness = (design) => design.checks.toSorted((a, b) => tightness(a) - tightness(b));

/** The gist of the margins, for a place from which their bars cannot be seen. */
export function tightest(design) {
  const chips = byTightness(design)
    .filter(({ sense, margin }) => sense !== "whole" || margin < 0)
    .slice(0, 3)
    .map((check) => tag(`span.chip.${stateOf(check)}`, `${check.name} `, tag("b", marginText(check))));
  return chips.length > 0 && [tag("a", { href: "#margin-card" }, "Tightest"), chips];
}

export function showMargins(element, design) {
  const checks = byTightness(design);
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
