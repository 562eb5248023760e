// Keeps buttons under the finger, in two ways. While a button is being used, the layout is held: rows
// neither come, go, move nor change their height. And if a button moves just before a tap, so that
// the tap lands on another, the tap is refused.
/* exported LayoutHold */

/** How long the layout is held after a button was last touched or pointed at. */
const HOLD_MS = 1500;

/** A press holds the layout for this long at most, in case its release is never reported. */
const PRESS_MS = 10000;

/** How long a person needs to notice that a button has moved. */
const REACTION_MS = 700;

class LayoutHold {
  isHeld = false;
  isPressed = false;
  isMisaimed = false;
  timer = 0;

  /** Where buttons were before they moved. @type {{button: Element, box: DOMRect, at: number, scroll: number}[]} */
  moves = [];

  /**
   * @param {() => void} onRelease Called when the layout may change again.
   * @param {(button: HTMLElement) => void} onRefusedTap
   */
  constructor(onRelease, onRefusedTap) {
    const controlOf = (/** @type {Event} */ { target }) => (target instanceof Element ? target.closest("button, select") : null);
    const endPress = () => {
      if (this.isPressed) this.holdFor(HOLD_MS);
      this.isPressed = false;
    };

    this.onRelease = onRelease;
    document.addEventListener("pointerdown", (event) => {
      const control = controlOf(event);

      this.isPressed = Boolean(control);
      this.isMisaimed = this.isPressed && this.wasAimedAtAnother(event, control);
      if (control) this.holdFor(PRESS_MS);
    });
    document.addEventListener("pointermove", (event) => {
      this.isPressed &&= event.buttons !== 0;
      if (controlOf(event) && !this.isPressed) this.holdFor(HOLD_MS);
    });
    for (const type of ["pointerup", "pointercancel", "change"]) document.addEventListener(type, endPress);
    document.addEventListener("click", (event) => {
      const control = controlOf(event);

      // A click from the keyboard has a detail of 0, and goes to the focused button wherever that is.
      if (!this.isMisaimed || !event.detail || !(control instanceof HTMLButtonElement)) return;
      event.preventDefault();
      event.stopImmediatePropagation();
      onRefusedTap(control);
    }, true);
  }

  /** @param {number} milliseconds */
  holdFor(milliseconds) {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.release(), milliseconds);
    if (this.isHeld) return;
    const blocks = [.../** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll(".fixed-while-held"))];
    const heights = blocks.map((block) => block.getBoundingClientRect().height);

    blocks.forEach((block, index) => { block.style.height = heights[index] ? `${heights[index]}px` : ""; });
    this.isHeld = true;
  }

  release() {
    clearTimeout(this.timer);
    this.isHeld = this.isPressed = false;
    this.change(() => {
      for (const block of document.querySelectorAll(".fixed-while-held")) block.removeAttribute("style");
    });
    this.onRelease();
  }

  /**
   * Runs a function that may move buttons, and notes where those were.
   * @param {() => void} changeDocument
   */
  change(changeDocument) {
    const before = [...document.querySelectorAll("main button")]
      .map((button) => ({ button, box: button.getBoundingClientRect() }))
      .filter(({ box }) => box.bottom > 0 && box.top < innerHeight);

    changeDocument();
    const at = performance.now();

    this.moves = this.moves.filter((move) => at - move.at < REACTION_MS);
    for (const { button, box } of before) {
      const { top, left } = button.getBoundingClientRect();

      if (top !== box.top || left !== box.left) this.moves.push({ button, box, at, scroll: scrollY });
    }
  }

  /**
   * @param {PointerEvent} event
   * @param {Element?} control The one that was hit.
   */
  wasAimedAtAnother({ clientX: x, clientY: y, timeStamp }, control) {
    return this.moves.some(({ button, box, at, scroll }) =>
      button !== control && timeStamp - at < REACTION_MS && scroll === scrollY &&
      x >= box.left && x <= box.right && y >= box.top && y <= box.bottom);
  }
}
