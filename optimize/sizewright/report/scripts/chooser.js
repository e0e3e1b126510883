// A list to choose a dimension from.

import { fill, tag } from "./dom.js";
import { titled } from "./format.js";

/** `none` labels an entry for no dimension at all. */
export function offerDimensions(select, dimensions, { chosen, none, onchoose }) {
  const groups = [...new Set(dimensions.map(({ group }) => group))].map((label) => {
    const members = dimensions.filter(({ group }) => group === label);
    const options = members.map((each) => tag("option", { value: each.name }, titled(each)));
    return tag("optgroup", { label }, options);
  });
  fill(select, none && tag("option", { value: "" }, none), groups);
  select.value = chosen?.name ?? "";
  select.onchange = () => onchoose(dimensions.find(({ name }) => name === select.value) ?? null);
}
