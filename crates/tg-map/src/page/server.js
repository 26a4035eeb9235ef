// Questions to the `tg` that serves this page. `planner.rs` answers them.

import { element, scene } from "./scene.js";

/** @type {Record<string, Promise<unknown>>} The latest question on each topic. */
const latest = {};
let openQuestions = 0;

export function isWaiting() {
  return openQuestions > 0;
}

/**
 * Tells the user something, until the next change. An empty text takes it away.
 * @param {unknown} news
 */
export function say(news) {
  const isProblem = news instanceof Error;
  const text = isProblem ? news.message : String(news);
  Object.assign(element("news"), {
    textContent: text,
    hidden: !text,
    className: isProblem ? "bad" : "",
  });
}

/**
 * @param {string} topic
 * @param {string} body
 */
async function post(topic, body) {
  const answer = await fetch(`${location.pathname}/${topic}`, { method: "POST", body }).catch(
    () => {
      throw new Error("tg does not answer. Has it been stopped? You can still save the plan.");
    },
  );
  if (!answer.ok) throw new Error(`That cannot be done: ${await answer.text()}.`);
  return answer.json();
}

/**
 * The answer about the scene's relays, unless the question has its own. It is null if a later question
 * on the topic has taken its place. Those go one at a time, so that quick changes pile up no work.
 * @param {string} topic
 * @param {object} question
 */
export async function askTg(topic, question) {
  const [before, body] = [latest[topic], JSON.stringify({ relays: scene.relays, ...question })];
  /** @type {ReturnType<typeof post>} */
  const answer = Promise.allSettled([before]).then(() =>
    latest[topic] === answer ? post(topic, body) : null,
  );
  latest[topic] = answer;
  element("busy").hidden = ++openQuestions === 0;
  await Promise.allSettled([answer]);
  element("busy").hidden = --openQuestions === 0;
  return latest[topic] === answer ? answer : null;
}
