// Shows why the latest action failed, at its control: in a form below the field, and otherwise floating,
// so that no row moves.
/* exported errorNote */

/** How long an error stays, unless the page is not live or the error is about what was typed. */
const ERROR_MS = 6000;

const errorNote = {
  element: query("#problem"),
  /** @type {HTMLElement?} */
  control: null,
  expiresAt: 0,

  /**
   * @param {HTMLElement} control A field is marked as wrong, and its error stays until the form is edited.
   * @param {string} text
   */
  show(control, text) {
    const fields = control.closest(".fields");
    const isField = Boolean(fields) && !(control instanceof HTMLButtonElement);

    this.clear();
    this.control = control;
    this.expiresAt = isField ? Infinity : performance.now() + ERROR_MS;
    (fields ?? document.body).append(this.element);
    this.element.hidden = false;
    setText(this.element, text);
    if (isField) {
      control.setAttribute("aria-invalid", "true");
      control.focus();
    }
    if (fields) this.element.scrollIntoView({ block: "nearest" });
    this.place();
  },

  clear() {
    this.control?.removeAttribute("aria-invalid");
    this.control = null;
    this.element.hidden = true;
    setText(this.element, "");
  },

  /** Puts a floating error below its control, or else above, and in any case on the screen. */
  place() {
    if (!this.control?.isConnected || this.element.parentElement !== document.body) return;
    const gap = 8;
    const box = this.control.getBoundingClientRect();
    const { offsetWidth: width, offsetHeight: height } = this.element;
    const { clientWidth, clientHeight } = document.documentElement;
    const lowest = clientHeight - height - gap;
    const top = box.bottom + gap <= lowest ? box.bottom + gap : Math.min(box.top - gap - height, lowest);

    this.element.style.top = `${Math.max(query("header").offsetHeight + gap, top)}px`;
    this.element.style.left = `${Math.max(gap, Math.min(box.left, clientWidth - width - gap))}px`;
  },

  /** @param {boolean} isLive */
  update(isLive) {
    if (isLive && this.control && performance.now() > this.expiresAt) this.clear();
    this.place();
  },
};

errorNote.element.onclick = () => errorNote.clear();
addEventListener("scroll", () => errorNote.place());
document.addEventListener("input", ({ target }) => {
  if (target instanceof Node && errorNote.control?.closest("form")?.contains(target)) errorNote.clear();
});
