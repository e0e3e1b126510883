// Follow a run that writes into the folder.

import { byId } from "./dom.js";
import { addressOf, ask, pause } from "./engine.js";
import { progressText, showProgress } from "./resolving.js";

const FOLLOW_MILLISECONDS = 1000;
const QUIET_SECONDS = 15;

function showRun(progress) {
  byId("running").hidden = !progress;
  if (!progress) return;
  const quiet =
    progress.age > QUIET_SECONDS ? ` No news for ${Math.round(progress.age)} s; it may have stopped.` : "";
  byId("running-words").textContent = `${progressText(progress)}.${quiet}`;
  showProgress(byId("running-bar"), progress.done);
}

/** Loads a newer result by itself, unless that would take away what the reader is working on. */
export async function followRun(mayReload) {
  byId("load-newer").href = addressOf(0);
  for (;;) {
    const news = await ask("news").catch((error) => error);
    if (news instanceof Error) {
      showRun(null);
      Object.assign(byId("stopped"), { hidden: false, textContent: news.message });
      return;
    }
    showRun(news.progress);
    if (news.newer && mayReload()) location.assign(addressOf(0));
    byId("newer").hidden = !news.newer;
    await pause(FOLLOW_MILLISECONDS);
  }
}
