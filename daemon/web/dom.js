// Helpers for the document. Text from users is only ever set as textContent, so it cannot inject HTML.
/* exported query, field, fromTemplate, setText, setParts, setDetails, setEnabled */

/**
 * @param {string} selector
 * @param {ParentNode} within
 */
const query = (selector, within = document) => /** @type {HTMLElement} */ (within.querySelector(selector));

/** @param {string} id */
const field = (id) => /** @type {HTMLInputElement} */ (query(`#${id}`));

/** @param {string} id */
function fromTemplate(id) {
  const { content } = /** @type {HTMLTemplateElement} */ (query(`#${id}`));

  return /** @type {HTMLElement} */ (query("*", content).cloneNode(true));
}

/**
 * Leaves an unchanged text alone, so that it stays selected and is not read out again.
 * @param {Element} target
 * @param {string} text
 */
function setText(target, text) {
  if (target.textContent !== text) target.textContent = text;
}

/**
 * Gives each text an element that isolates it, so that a right-to-left override in one cannot reverse the others.
 * @param {HTMLElement} line
 * @param {string[]} texts
 * @param {string} separator
 */
function setParts(line, texts, separator) {
  if (line.childElementCount !== texts.length) {
    line.replaceChildren(...texts.flatMap(() => [separator, document.createElement("bdi")]).slice(1));
  }
  texts.forEach((text, index) => setText(line.children[index], text));
}

/**
 * Fills a row's line of details, leaving out the empty ones.
 * @param {HTMLElement} row
 * @param {(string | null)[]} details
 */
function setDetails(row, details) {
  setParts(query(".details", row), details.filter(Boolean).map(String), " · ");
}

/**
 * Unlike the `disabled` attribute, this lets a button keep the focus.
 * @param {HTMLElement} button
 * @param {boolean} isEnabled
 */
function setEnabled(button, isEnabled) {
  button.setAttribute("aria-disabled", String(!isEnabled));
}

document.addEventListener("click", (event) => {
  if (!(event.target instanceof Element) || !event.target.closest("[aria-disabled=true], [aria-busy=true]")) return;
  event.preventDefault();
  event.stopImmediatePropagation();
}, true);
