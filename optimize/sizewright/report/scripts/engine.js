// Talk to `sizewright explore`, which serves this page.

import { tag } from "./dom.js";

const address = new URLSearchParams(location.search);

let servedPage = null;

/** Every request names the page that makes it, so that the answer is of the result on show. */
export function introduce(page) {
  servedPage = page;
}

/** The address of another result of this session; 0 is the stored one. */
export const addressOf = (run) => `/?${new URLSearchParams({ token: address.get("token"), run })}`;

/** Resolves to the answer, or fails with an error whose message is for the reader. */
export async function ask(action, request = {}) {
  const response = await fetch(`/api/${action}`, {
    method: "POST",
    headers: { "Content-Type": "application/json", "X-Token": address.get("token") },
    body: JSON.stringify({ page: servedPage, ...request }),
  }).catch(() => {
    throw new Error("The explorer has stopped. Start `sizewright explore` again.");
  });
  if (!response.ok) throw new Error(await response.text());
  const answer = await response.json();
  if (answer.error) throw new Error(answer.error);
  return answer;
}

export function save({ name, base64 }) {
  const bytes = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
  const href = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
  tag("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export const pause = (milliseconds) => new Promise((resume) => setTimeout(resume, milliseconds));
