// Edit the study's limits, and solve it again.

import { byId, fill, tag } from "./dom.js";
import { addressOf, ask, pause } from "./engine.js";

const POLL_MILLISECONDS = 250;

export function progressText({ stage, evaluations, failed, seconds }) {
  const failures = failed ? `, of which ${failed} failed` : "";
  return `${stage}: ${evaluations.toLocaleString("en")} evaluations in ${Math.round(seconds)} s${failures}`;
}

export function showProgress(bar, done) {
  if (done === null) bar.removeAttribute("value");
  else bar.value = done;
}

async function solve(request) {
  const [place, bar, words] = [byId("solving"), tag("progress"), tag("small", "Starting…")];
  const setBusy = (busy) => {
    byId("solve").disabled = busy;
    byId("stop").hidden = !busy;
  };
  setBusy(true);
  fill(place, bar, words);
  try {
    let state = await ask("solve", request);
    while (state.run === undefined) {
      showProgress(bar, state.done);
      words.textContent = progressText(state);
      await pause(POLL_MILLISECONDS);
      state = await ask("solving");
    }
    location.assign(addressOf(state.run));
  } catch (error) {
    fill(place, tag("p.problem", error.message));
  }
  setBusy(false);
}

/** Each field of the form names its place in the study. */
export function offerSolving(form) {
  const fields = [...form.querySelectorAll("[data-table]")];
  const isEdited = (field) => field.value.trim() !== field.defaultValue.trim();
  form.oninput = ({ target }) => target.classList.toggle("changed", isEdited(target));
  form.onsubmit = (event) => {
    event.preventDefault();
    solve({ edits: fields.filter(isEdited).map((field) => ({ ...field.dataset, text: field.value })) });
  };
  for (const trigger of document.querySelectorAll("[data-repair]")) {
    trigger.onclick = () => {
      document.querySelector("[aria-controls=solve-panel]").click();
      byId("solve").scrollIntoView({ block: "nearest" });
      solve({ repair: Number(trigger.dataset.repair) });
    };
  }
  byId("stop").onclick = () => ask("stop").catch((error) => fill(byId("solving"), error.message));
}
